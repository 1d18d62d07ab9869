"""Lets pip build the module with CMake. CMAKE_ARGS adds options."""
from __future__ import annotations

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def project_version() -> str:
    return str(re.findall(r"crosspoint VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


class BuildWithCMake(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        folder = self.build_temp
        package = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", str(os.cpu_count()))
        for arguments in (
            ["-S", str(ROOT), "-B", folder, "-DCROSSPOINT_PROGRAM=OFF", "-DCROSSPOINT_PYTHON=ON",
             "-DCROSSPOINT_WHEEL=ON", f"-DPython_EXECUTABLE={sys.executable}",
             *shlex.split(os.environ.get("CMAKE_ARGS", ""))],
            ["--build", folder, "--parallel", jobs],
            ["--install", folder, "--component", "wheel", "--strip", "--prefix", str(package)],
        ):
            subprocess.run(["cmake", *arguments], check=True)


setup(
    version=project_version(),
    packages=["crosspoint"],
    package_dir={"": "library/python"},
    package_data={"crosspoint": ["py.typed", "*.pyi"]},
    ext_modules=[Extension("crosspoint._core", sources=[])],
    cmdclass={"build_ext": BuildWithCMake},
    # build/ belongs to the scripts.
    options={"build": {"build_base": "build-wheel"}},
)
