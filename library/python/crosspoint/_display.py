"""What the user is told while work goes on, and after it."""
from __future__ import annotations

import sys
import warnings
from typing import Any, Callable, Optional, Union

# True, False, None for a bar where somebody is looking, or a function of the points done and to do.
Progress = Optional[Union[bool, Callable[[int, int], object]]]


class ResultWarning(UserWarning):
    """Some result is imprecise, outdated or failed, or an input may have been misunderstood."""


def warn_of(found: list[str]) -> None:
    """Must be called by a function that the user has called."""
    most = 5
    rest = [f"and {len(found) - most} more in .warnings"] if len(found) > most else []
    if found:
        warnings.warn("\n".join(found[:most] + rest), ResultWarning, stacklevel=3)


class Display:
    """Shows notices and a bar on standard error. The compiled module calls its methods."""

    def __init__(self, progress: Progress) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._progress = progress
        self._shows_bar = progress is True or (progress is None and is_watched)
        self._bar: Any = None

    def __enter__(self) -> Display:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def note(self, notice: str) -> None:
        if self._progress is not False:
            (print if self._bar is None else self._bar.write)(notice, file=sys.stderr)

    def advance(self, done: int, points: int, ticks: int) -> None:
        if callable(self._progress):
            self._progress(done, points)
        elif self._shows_bar:
            bar = self._open_bar(total=points, unit=" points")
            # The ticks show that a long point is alive.
            bar.set_postfix_str(f"{ticks:,} ticks" if ticks else "", refresh=False)
            bar.update(done - bar.n)

    def trial(self, line: str) -> None:
        if self._shows_bar:
            bar = self._open_bar(bar_format="{elapsed}{postfix}")
            bar.set_postfix_str(line, refresh=False)
            bar.update()

    def _open_bar(self, **options: Any) -> Any:
        if self._bar is None:
            from tqdm import tqdm

            self._bar = tqdm(miniters=0, leave=False, **options)
        return self._bar
