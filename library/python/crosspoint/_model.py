"""A model of the user's own."""
from __future__ import annotations

import traceback
from typing import Callable, Mapping

from ._core import System

Solver = Callable[[System], Mapping[str, float]]


class Model:
    """A function from a System to values by measure, with a name and the systems that it fits.

    An infinite value means saturated, and NaN not converged. The functions are called on the
    thread that runs the campaign, one call at a time.
    """

    def __init__(self, solve: Solver, name: str | None = None,
                 fits: Callable[[System], bool] | None = None) -> None:
        if not callable(solve):
            raise ValueError(f"a model is a name or a function, not {solve!r}")
        self.solve = solve
        self.name: str = getattr(solve, "__name__", "own").strip("<>") if name is None else name
        self.fits = fits

    def _answer(self, system: System) -> dict[str, float] | str:
        """The values, or why there are none. A failure costs no simulation."""
        try:
            values = self.solve(system)
            if not hasattr(values, "items"):
                return f"it must return a dict of values by measure, not {values!r}"
            return {str(measure): float(value) for measure, value in values.items()}
        except Exception as error:
            frames = [frame for frame in traceback.extract_tb(error.__traceback__)
                      if frame.filename != __file__]
            place = f" (line {frames[-1].lineno} of {frames[-1].name})" if frames else ""
            return f"{type(error).__name__}: {error}{place}"
