"""The module away from its checkout: from the Debian package, a git URL and a wheel."""
import os
import subprocess
import sys
from pathlib import Path

import pytest

# A platform shows that the helper for SimGrid is found.
CHECK = """
import crosspoint, pathlib
assert pathlib.Path.cwd() in pathlib.Path(crosspoint.__file__).parents
assert pathlib.Path(crosspoint.__file__).with_name("_core.pyi").exists()
keys = {"network.topology": "crossbar", "network.switching": "circuit",
        "processors": {"count": 2, "load": 1}}
print(crosspoint.solve(keys, models="strecker").frame("bandwidth").value[0])
results = crosspoint.run("fat-tree.toml", {"run.precision": 0.2, "run.replications": 4})
print(*set(results.frame("throughput").query("source == 'simulation'").status))
"""


def shell(command, **variables):
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("PIP_")}
    environment = {**inherited, "PYTHONPATH": "", "PIP_CONFIG_FILE": os.devnull, **variables}
    done = subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def check_works(source, build):
    """Runs CHECK with the checkout and the build hidden."""
    shell(f'cp "{source}"/data/examples/fat-tree.* .')
    Path("check.py").write_text(CHECK)
    Path("hidden.sh").write_text(
        f'mount -t tmpfs none "{build}" && mount -t tmpfs none "{source}" && "$1" check.py')

    def check(python, **variables):
        printed = shell(f"unshare --mount --map-root-user sh hidden.sh {python}", **variables)
        assert printed == "1.5\nconverged\n"
    return check


def test_the_debian_package_has_the_module(build, check_works):
    shell(f'cpack --config "{build}/CPackConfig.cmake" -B . && dpkg-deb -x crosspoint_*.deb root')
    assert "python3-pandas" in shell("dpkg-deb -f crosspoint_*.deb Recommends")
    check_works(sys.executable, PYTHONPATH=f"{Path.cwd()}/root/usr/lib/python3/dist-packages")


def test_pip_installs_from_a_git_url_and_from_a_wheel(source, check_works):
    commit = shell(f'git init -q -b main origin && cd origin && git --work-tree="{source}" add . '
                   "&& git -c user.name=test -c user.email=test@localhost commit -q -m snapshot "
                   "&& git rev-parse HEAD").strip()
    install = "pip install --no-index --find-links /usr/share/python-wheels --cache-dir cache"
    for name in ("from-git", "from-wheel"):
        shell(f"{sys.executable} -m venv --system-site-packages {name}")
    # Without optimisation, and for one instruction set, which takes a third of the time.
    shell(f"from-git/bin/{install} git+file://$PWD/origin@{commit}", CMAKE_BUILD_PARALLEL_LEVEL="2",
          CMAKE_ARGS="-DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS=-DHWY_COMPILE_ONLY_STATIC")
    check_works("from-git/bin/python")
    # pip keeps the wheel that it has built of a commit.
    (wheel,) = Path("cache").rglob("crosspoint-*.whl")
    shell(f"from-wheel/bin/{install} {wheel}")
    check_works("from-wheel/bin/python")
