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
    is_per_processor = isinstance(trace, (list, tuple)) and len(trace) > 0 and all(
        isinstance(each, (np.ndarray, pd.DataFrame, pd.Series, Mapping)) for each in trace)
    if is_per_processor:
        return {f"trace[{index}]": _trace_table(each) for index, each in enumerate(trace)}
    return {"trace": _trace_table(trace)}


def _trace_table(trace: Any) -> bytes:
    if not isinstance(trace, (pd.DataFrame, Mapping)):
        trace = np.asarray(trace)
        if trace.dtype.names is None:
            trace = _with_headings(trace)
    frame = pd.DataFrame(trace)
    for name in frame.select_dtypes(object):
        frame[name] = frame[name].map(lambda x: x.decode() if isinstance(x, bytes) else x)
    return bytes(frame.to_csv(index=False).encode())


def _with_headings(array: Any) -> pd.DataFrame:
    """For other widths the headings say nothing, so that the reader asks for traffic.columns."""
    if array.ndim == 1:
        return pd.DataFrame({"address": array})
    if array.ndim != 2:
        raise ValueError(f"trace takes an array with a row per request, not of shape {array.shape}")
    unnamed = [f"column {index}" for index in range(array.shape[1])]
    return pd.DataFrame(array, columns=["cycle", "processor", "module"] if len(unnamed) == 3
                        else unnamed)
