import re
import subprocess
import sys
from pathlib import Path


def test_the_python_of_the_manual_runs_and_prints_what_it_shows(source):
    Path("data").symlink_to(source / "data")
    for page in (source / "docs/guides/python.md", source / "docs/tutorials/notebook.md"):
        blocks = re.findall(r"^```(python|text)\n(.*?)^```", page.read_text(), re.M | re.S)
        script = "".join(text for language, text in blocks if language == "python")
        assert script
        done = subprocess.run([sys.executable, "-B", "-c", script], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        for shown in (text for language, text in blocks if language == "text"):
            assert set(shown.splitlines()) <= set(done.stdout.splitlines())
