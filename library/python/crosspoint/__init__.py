"""Simulates interconnection networks, solves their models, and says how far off those are.

    results = crosspoint.run("study.toml", set={"network.buffer": 8})
    results.frame()
    results.plot("delay").savefig("delay.pdf")

Keys, measures and models have the names that the command line gives them. Bad input raises
ValueError.
"""
from ._commands import compare, load, run, search, solve
from ._core import System, version
from ._display import ResultWarning
from ._model import Model
from ._results import Findings, Results

__version__ = version
__all__ = ["Findings", "Model", "ResultWarning", "Results", "System", "compare", "load", "run",
           "search", "solve"]
