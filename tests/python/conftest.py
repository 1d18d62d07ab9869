import io
import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def source():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def build():
    return Path(os.environ["CROSSPOINT_BUILD"])


@pytest.fixture
def program(build):
    """Runs the command line."""
    def run(*arguments):
        return subprocess.run([build / "crosspoint", *arguments], capture_output=True, text=True)
    return run


@pytest.fixture
def same_as_program(program):
    """Checks a frame against the CSV of a command, to the last digit."""
    def check(frame, *arguments):
        printed = program(*arguments, "--format", "csv")
        assert printed.returncode == 0, printed.stderr
        read = [pd.read_csv(io.StringIO(text), float_precision="round_trip")
                for text in (frame.to_csv(index=False), printed.stdout)]
        assert len(read[1]) > 0
        pd.testing.assert_frame_equal(*read, check_exact=True, check_dtype=False)
    return check


@pytest.fixture
def study():
    Path("study.toml").write_text("""
        title = "Two <switches>"
        processors = { count = 8, queue = "unbounded" }
        network.buffer = 2
        run.precision = 0.05
        [sweep]
        network.switch = ["blocking", "turn-back"]
        processors.load = [0.2, 0.4, 0.95]
    """)
    return "study.toml"
