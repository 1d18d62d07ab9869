"""What the commands return."""
from __future__ import annotations

import html
import os
from typing import TYPE_CHECKING, Any, Iterable, Optional, Union

import pandas as pd

from . import _core

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Path = Union[str, "os.PathLike[str]"]
Measures = Optional[Union[str, Iterable[str]]]


def _listed(names: Measures) -> list[str]:
    return [names] if isinstance(names, str) else list(names or [])


def _frame(columns: dict[str, list[Any]]) -> pd.DataFrame:
    """A column without any value holds NaN, so that arithmetic works on it."""
    return pd.DataFrame({
        name: pd.Series(cells, dtype=float if all(cell is None for cell in cells) else None)
        for name, cells in columns.items()})


def _page(title: str, frame: pd.DataFrame, remarks: list[str]) -> str:
    filled = frame.loc[:, (frame.notna() & (frame != "")).any()]
    table = filled.to_html(index=False, na_rep="", max_rows=pd.get_option("display.max_rows"),
                           float_format="{:.4g}".format)
    heading = f"<p><b>{html.escape(title)}</b></p>" if title else ""
    return heading + str(table) + "".join(f"<p>{html.escape(text)}</p>" for text in remarks)


def _with_interval(row: Any) -> str:
    if pd.isna(row.value):
        return str(row.status)
    interval = f" ± {row.half_width:.2g}" if pd.notna(row.half_width) else ""
    error = f" ({row.error:+.1%}, {row.verdict})" if pd.notna(row.error) else ""
    doubt = f" ({row.status})" if row.status in ("imprecise", "saturated") and not error else ""
    return f"{row.value:.4g}{interval}{error}{doubt}"


class Findings:
    """The answers of a search, or the differences that a comparison has found."""

    def __init__(self, findings: _core.Conclusion) -> None:
        self._findings = findings
        self.notices = findings.notices()
        self.warnings = findings.warnings()

    def frame(self) -> pd.DataFrame:
        """The columns of the command's CSV."""
        return _frame(self._findings.table())

    def __repr__(self) -> str:
        return self._findings.text()

    def _repr_html_(self) -> str:
        return _page("", self.frame(), self.warnings)


class Results:
    """The results of a campaign. Printing them gives the table of the command line.

    points, pending: how many points there are, and how many of them are not done.
    warnings: why points are imprecise, outdated or failed.
    notices: how input files were read, and after solve which model to believe.
    """

    def __init__(self, records: _core.Records) -> None:
        self._records = records
        self.title = records.title()
        self.points = records.points()
        self.pending = records.pending()
        self.warnings = records.warnings()
        self.notices = records.notices()

    def frame(self, measures: Measures = None) -> pd.DataFrame:
        """A row per point, measure and source, with the columns of the CSV."""
        return _frame(self._records.table(_listed(measures)))

    def replications(self, measures: Measures = None) -> pd.DataFrame:
        """A row per point, measure and replication, with the value that it has simulated."""
        return _frame(self._records.replications(_listed(measures)))

    def compare(self, measures: Measures = None) -> Findings:
        """Says which architecture is better where, as `crosspoint compare` does."""
        return Findings(self._records.compare(_listed(measures)))

    def plot(self, measure: str = "delay", *, models: Measures = None,
             ax: Axes | None = None) -> Figure:
        """Draws a measure along the swept key, with intervals, models and saturation.

        models: those to draw; by default the recommended ones, and with [] none.
        ax: axes to draw into, in place of a new figure.
        """
        from ._plot import draw

        return draw(self.frame(measure), self._records,
                    None if models is None else _listed(models), ax)

    def save(self, file: Path) -> None:
        """Writes a results file, in place of any that has this name."""
        self._records.save(file)

    def save_report(self, file: Path) -> None:
        """Writes the report, which is one page of HTML, in place of any file of this name."""
        self._records.save_report(file)

    def __repr__(self) -> str:
        return self._records.text()

    def _repr_html_(self) -> str:
        """A line per point and measure, with the simulation and each model side by side."""
        rows = self.frame(self._records.headline())
        naming = [*rows.columns[:rows.columns.get_loc("status")], "measure"]
        rows["text"] = [_with_interval(row) for row in rows.itertuples()]
        wide = rows[naming].drop_duplicates(["point", "measure"])
        for source, own in rows.groupby("source", sort=False):
            cells = own[["point", "measure", "text"]].rename(columns={"text": source})
            wide = wide.merge(cells, how="left", on=["point", "measure"])
        return _page(self.title, wide, self.warnings)
