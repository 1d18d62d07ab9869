"""The commands of the program, as functions."""
from __future__ import annotations

import numbers
import os
import sys
from typing import Any, Iterable, Mapping, Optional, Union

from . import _arrays, _core, _toml
from ._display import Display, Progress, warn_of
from ._model import Model, Solver
from ._results import Findings, Measures, Path, Results

Keys = Mapping[str, Any]
Scenario = Union[Path, Keys]
Models = Optional[Union[str, Model, Solver, Iterable[Union[str, Model, Solver]]]]


def _campaign(scenario: Scenario, overrides: Keys | None, matrix: Any, trace: Any,
              threads: int | None) -> _core.Campaign:
    if isinstance(scenario, Mapping):
        campaign = _core.Campaign.from_text(_toml.scenario_text(scenario))
    elif isinstance(scenario, (str, os.PathLike)):
        campaign = _core.Campaign(scenario)
    else:
        raise ValueError(f"a scenario is a file's name or a dict of keys, not {scenario!r}")
    if not isinstance(overrides or {}, Mapping):
        raise ValueError(f"set takes a dict of keys and their values, not {overrides!r}")
    if matrix is not None and trace is not None:
        raise ValueError("traffic comes from a matrix or from a trace, not from both")
    if matrix is not None:
        _attach(campaign, "matrix", _arrays.matrix_files(matrix))
    if trace is not None:
        _attach(campaign, "trace", _arrays.trace_files(trace))
    for key, value in _toml.flattened(overrides or {}):
        campaign.set(key, _toml.override_text(key, value))
    if threads is not None:
        if not isinstance(threads, numbers.Integral) or abs(threads) > sys.maxsize:
            raise ValueError(f"threads takes a whole number, not {threads!r}")
        campaign.use_threads(threads)
    return campaign


def _attach(campaign: _core.Campaign, pattern: str, files: dict[str, bytes]) -> None:
    for name, contents in files.items():
        campaign.attach(name, contents)
    campaign.set("traffic.pattern", pattern)
    campaign.set("traffic.file", _toml.spelled(pattern, list(files)))


def _use_models(campaign: _core.Campaign, models: Models) -> list[Model]:
    """Chooses the built-in models, and returns the others."""
    if models is None:
        return []
    chosen = [models] if isinstance(models, str) or not isinstance(models, Iterable) else [*models]
    campaign.use_models([each for each in chosen if isinstance(each, str)] or ["none"])
    own = [each if isinstance(each, Model) else Model(each)
           for each in chosen if not isinstance(each, str)]
    if len({model.name for model in own}) < len(own):
        raise ValueError("two models have the same name; Model(function, name) gives another")
    return own


def run(scenario: Scenario, set: Keys | None = None, *, matrix: Any = None, trace: Any = None,
        models: Models = None, output: Path | None = None, overwrite: bool = False,
        recompute: bool = False, threads: int | None = None, progress: Progress = None) -> Results:
    """Simulates each point, solves the models that fit, and judges them.

    scenario: a file, or a dict of keys.
    set: keys that replace the scenario's, as --set. None leaves a key out.
    matrix, trace: an array or a frame, in place of traffic.file.
    models: names of built-in models, "all", and functions or Models of your own. By default, "all".
    output: a results file, as -o. Points are stored as they finish, and a later run goes on from
        them. overwrite and recompute are the command line's options.
    threads: by default, one per core.
    progress: True for a bar, False for silence, or a function of the points done and to do.
    """
    campaign = _campaign(scenario, set, matrix, trace, threads)
    own = _use_models(campaign, models)
    with Display(progress) as display:
        results = Results(campaign.execute(True, own, output, overwrite, recompute, display))
    warn_of(results.warnings)
    return results


def solve(scenario: Scenario, set: Keys | None = None, *, matrix: Any = None, trace: Any = None,
          models: Models = None, output: Path | None = None, overwrite: bool = False,
          recompute: bool = False, threads: int | None = None,
          progress: Progress = None) -> Results:
    """Solves the models without simulating. The arguments are those of run."""
    campaign = _campaign(scenario, set, matrix, trace, threads)
    own = _use_models(campaign, models)
    with Display(progress) as display:
        records = campaign.execute(False, own, output, overwrite, recompute, display)
    if records.empty():
        raise ValueError("there is no model to solve")
    results = Results(records)
    warn_of(results.warnings)
    return results


def search(scenario: Scenario, set: Keys | None = None, *, matrix: Any = None, trace: Any = None,
           models: str | Iterable[str] | None = None, threads: int | None = None,
           progress: bool | None = None) -> Findings:
    """Answers the scenario's [search]. `models` takes the place of search.by."""
    campaign = _campaign(scenario, set, matrix, trace, threads)
    if _use_models(campaign, models):
        raise ValueError("a search takes the simulation and the built-in models only")
    with Display(progress) as display:
        findings = Findings(campaign.search(display))
        for notice in findings.notices:
            display.note(notice)
    warn_of(findings.warnings)
    return findings


def load(file: Path) -> Results:
    """Reads a results file, also one that a campaign is still writing."""
    results = Results(_core.Records.load(file))
    unfinished = f"{results.pending} of {results.points} points are not done yet"
    warn_of([unfinished] * (results.pending > 0) + results.warnings)
    return results


def compare(results: Results | Path, measures: Measures = None) -> Findings:
    """Says which architecture is better where, for results or a results file."""
    return (results if isinstance(results, Results) else load(results)).compare(measures)
