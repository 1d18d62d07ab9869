"""Measures how long the Python module takes to return from Ctrl-C, for several kinds of work.

    PYTHONPATH=build/python python3 bench/interrupts.py
"""
from __future__ import annotations

import os
import signal
import subprocess
import tempfile
import threading
import time
from pathlib import Path
from typing import Callable

import crosspoint

LONG = {"processors": {"count": 4096, "load": 0.3, "queue": "unbounded"}, "run.length": 1e8}


def seconds_to_return(work: Callable[[], object], after: float) -> float:
    timer = threading.Timer(after, os.kill, [os.getpid(), signal.SIGINT])
    start = time.monotonic()
    timer.start()
    try:
        work()
    except KeyboardInterrupt:
        return time.monotonic() - start - after
    timer.cancel()
    raise RuntimeError("the work was done before the interrupt")


def endless_model(system: crosspoint.System) -> dict[str, float]:
    while True:
        time.sleep(10)


def main(folder: Path) -> None:
    subprocess.run("yes '0x40 R' | head -n 200000000 | gzip -1 >t", shell=True, check=True,
                   cwd=folder)
    many = {"processors.count": 16, "run.length": 1000,
            "sweep.processors.load": {"from": 0.01, "to": 0.5, "step": 1e-5}}
    trace = {"processors.count": 2, "traffic": {"pattern": "trace", "file": folder / "t"}}
    kinds: dict[str, Callable[[], object]] = {
        "simulating 4,096 ports": lambda: crosspoint.run(LONG, output=folder / "long.h5"),
        "49,000 short points": lambda: crosspoint.run(many, output=folder / "many.h5",
                                                      overwrite=True),
        "searching": lambda: crosspoint.search(LONG, {"search.goal": "saturation"}),
        "reading a trace": lambda: crosspoint.run(trace),
        "a model in Python": lambda: crosspoint.solve(LONG, models=endless_model),
    }
    for name, work in kinds.items():
        longest = max(seconds_to_return(work, after) for after in (0.2, 1, 4))
        print(f"{name}: at most {longest:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
