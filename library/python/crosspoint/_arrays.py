"""Arrays and frames as the bytes of input files."""
from __future__ import annotations

import io
from typing import Any, Mapping

import numpy as np
import pandas as pd


def matrix_files(matrix: Any) -> dict[str, bytes]:
    if isinstance(matrix, pd.DataFrame):
        return {"matrix": _frame_as_matrix(matrix)}
    try:
        weights = np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix, float)
    except (TypeError, ValueError) as error:
        raise ValueError(f"matrix takes an array of numbers: {error}") from None
    file = io.BytesIO()
    np.save(file, weights)
    return {"matrix": file.getvalue()}


def _frame_as_matrix(frame: pd.DataFrame) -> bytes:
    """A pivot table keeps its labels. A list of pairs has a column for its sources instead."""
    return bytes(frame.to_csv(index=not isinstance(frame.index, pd.RangeIndex)).encode())


def trace_files(trace: Any) -> dict[str, bytes]:
    """One file, or for a list of arrays one per processor."""
    if isinstance(trace, (list, tuple)) and trace and all(map(_holds_requests, trace)):
        return {f"trace[{index}]": _trace_table(each) for index, each in enumerate(trace)}
    return {"trace": _trace_table(trace)}


def _holds_requests(item: Any) -> bool:
    """A dict of numbers is one request, and a dict of lists many."""
    if isinstance(item, Mapping):
        return any(np.ndim(value) > 0 for value in item.values())
    return isinstance(item, (np.ndarray, pd.DataFrame, pd.Series))


def _trace_table(trace: Any) -> bytes:
    try:
        frame = pd.DataFrame(trace)
    except (TypeError, ValueError) as error:
        raise ValueError(f"trace takes a row for each request: {error}") from None
    if isinstance(frame.columns, pd.RangeIndex):
        frame = frame.set_axis(_headings(len(frame.columns)), axis="columns")
    if any(name not in (None, *frame.columns) for name in frame.index.names):
        frame = frame.reset_index()
    texts = frame.select_dtypes(object).columns
    frame = frame.apply(lambda column: column.map(_decoded) if column.name in texts else column)
    return bytes(frame.to_csv(index=False).encode())


def _decoded(cell: object) -> object:
    return cell.decode() if isinstance(cell, bytes) else cell


def _headings(width: int) -> list[str]:
    """For other widths they say nothing, so that the reader asks for traffic.columns."""
    known = {1: ["address"], 3: ["cycle", "processor", "module"]}
    return known.get(width, [f"column {index}" for index in range(width)])
