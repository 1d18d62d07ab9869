"""A measure of a campaign as a figure for print: colours tell the curves apart, and so do markers.
Each model has a pattern of dashes."""
from __future__ import annotations

from itertools import cycle
from typing import Any

import pandas as pd
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from . import _core

# Okabe and Ito's colours, which readers with any kind of colour blindness can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
MARKERS = "osD^vPX*"
DASHES = [(4, 2), (1, 1.5), (6, 1.5, 1, 1.5), (9, 3), (3, 1.5, 1, 1.5, 1, 1.5), (2, 4)]
GREY = "0.35"
SATURATION = {"marker": "^", "markersize": 7, "linestyle": "none", "clip_on": False}


def _plain(text: str) -> str:
    """Users' names are no formulas."""
    return text.replace("$", r"\$")


def _place_in(items: list[str], item: str) -> int:
    if item not in items:
        items.append(item)
    return items.index(item)


class _Drawing:
    def __init__(self, rows: pd.DataFrame, models: list[str], axes: Axes, has_axis: bool) -> None:
        self.by_source = {source: own.set_index("point") for source, own in rows.groupby("source")}
        self.models = dict(zip(models, cycle(DASHES)))
        self.axes = axes
        self.has_axis = has_axis
        self.legend: dict[str, Any] = {}
        self.remarks: dict[str, Any] = {}
        self.marked: dict[float, list[str]] = {}

    def rows(self, source: str, points: list[int], places: list[float]) -> pd.DataFrame:
        """With gaps where the source has no value, so that no line bridges them."""
        return self.by_source[source].reindex(points).assign(place=places)

    def curve(self, name: str, points: list[int], places: list[float], colour: str,
              marker: str) -> None:
        if "simulation" in self.by_source:
            self.simulation(self.rows("simulation", points, places), colour, marker)
        else:
            marker = "none"
        if self.has_axis:
            self.legend[name or "simulation"] = Line2D([], [], color=colour, marker=marker,
                                                       markersize=4, linewidth=1.2)
        for model, dashes in self.models.items():
            self.model(model, self.rows(model, points, places), colour, dashes)

    def simulation(self, rows: pd.DataFrame, colour: str, marker: str) -> None:
        self.axes.errorbar(rows.place, rows.value, yerr=rows.half_width.fillna(0), color=colour,
                           marker=marker, markersize=4, linewidth=1.2, elinewidth=0.8, capsize=2)
        rough = rows[rows.status == "imprecise"]
        if not rough.empty:
            hollow = {"marker": marker, "markersize": 4, "markerfacecolor": "white",
                      "linestyle": "none"}
            self.axes.plot(rough.place, rough.value, color=colour, zorder=3, **hollow)
            self.remarks["imprecise"] = Line2D([], [], color=GREY, **hollow)
        self.mark_first(rows, "saturated", colour, SATURATION)
        self.mark_first(rows, "deadlocked", colour, {**SATURATION, "marker": "X"})

    def mark_first(self, rows: pd.DataFrame, status: str, colour: str,
                   style: dict[str, Any]) -> None:
        """Marks where each run of points with that status begins, on the upper edge."""
        has_it = rows.status == status
        for place in rows.place[has_it & ~has_it.shift(fill_value=False)]:
            # Curves that end at the same place have their marks one below the other.
            height = 1 - 0.05 * _place_in(self.marked.setdefault(place, []), colour)
            self.axes.axvline(place, color=colour, linewidth=0.6, alpha=0.5, zorder=0)
            self.axes.plot([place], [height], color=colour, gid=status,
                           transform=self.axes.get_xaxis_transform(), **style)
            self.remarks[status] = Line2D([], [], color=GREY, **style)

    def model(self, name: str, rows: pd.DataFrame, colour: str, dashes: Any) -> None:
        style: dict[str, Any] = {"linewidth": 1, "dashes": dashes}
        # A value without a neighbour makes no line.
        has_value = rows.value.notna()
        if not (has_value & has_value.shift(fill_value=False)).any():
            style.update(marker="x+1234|"[list(self.models).index(name) % 7], markersize=7)
        if has_value.any():
            self.axes.plot(rows.place, rows.value, color=colour, gid=name, **style)
            self.remarks.setdefault(name, Line2D([], [], color=GREY, **style))
        if "simulation" not in self.by_source:
            self.mark_first(rows, "saturated", colour, SATURATION)

    def finish(self) -> None:
        if "simulation" not in self.by_source:
            self.legend.pop("simulation", None)
        order = [*self.models, "imprecise", "saturated", "deadlocked"]
        entries = [*self.legend.items(),
                   *((name, self.remarks[name]) for name in order if name in self.remarks)]
        if entries:
            self.axes.legend([line for _, line in entries], [_plain(name) for name, _ in entries],
                             frameon=False, fontsize="small", handlelength=3, loc="upper left",
                             bbox_to_anchor=(1.01, 1))
        self.axes.spines[["top", "right"]].set_visible(False)
        self.axes.grid(axis="y", linewidth=0.4, alpha=0.5)


def _chosen_models(rows: pd.DataFrame, asked: list[str] | None,
                   recommended: list[str]) -> list[str]:
    present = [source for source in rows.source.unique() if source != "simulation"]
    for name in asked or []:
        if name not in present:
            raise ValueError(f"the model {name} does not give {rows.measure[0]}; "
                             f"those that do are: {', '.join(present) or 'none'}")
    if asked is None:
        return [name for name in present if name in recommended] or present
    return asked


def _scale(axes: Axes, rows: pd.DataFrame, places: list[float]) -> None:
    """A model that shoots up near saturation must not flatten what was simulated."""
    simulated = rows[rows.source == "simulation"]
    highest = (simulated.value + simulated.half_width.fillna(0)).max()
    top = min(axes.get_ylim()[1], 1.5 * highest) if highest > 0 else None
    axes.set_ylim(0, top)
    distinct = sorted(set(places))
    ratios = [high / low for low, high in zip(distinct, distinct[1:])] if distinct[0] > 0 else []
    if len(ratios) > 2 and min(ratios) >= 2:
        axes.set_xscale("log")
        axes.set_xticks(distinct, [f"{place:g}" for place in distinct])
        axes.set_xticks([], minor=True)


def draw(rows: pd.DataFrame, records: _core.Records, models: list[str] | None,
         axes: Axes | None) -> Figure:
    measure, *others = rows.measure.unique()
    if others:
        raise ValueError(f"a plot shows one measure, such as {measure}")
    axis, curves, recommended = records.chart()
    chosen = _chosen_models(rows, models, recommended)
    if axes is None:
        figure, axes = pyplot.subplots(figsize=(6, 3.2), constrained_layout=True)
        pyplot.close(figure)  # Or a notebook would show it twice.
    drawing = _Drawing(rows, chosen, axes, bool(axis))
    for index, (name, points, places) in enumerate(curves):
        drawing.curve(name, points, places if axis else [index] * len(points),
                      COLOURS[index % len(COLOURS)], MARKERS[index % len(MARKERS)])
    drawing.finish()
    _scale(axes, rows, [place for _, _, places in curves for place in places])
    label = f"{measure.replace('_', ' ')} ({records.unit(measure)})"
    axes.set_ylabel(_plain(label if len(label) < 36 else label.replace(" (", "\n(", 1)))
    if axis == "processors.load":
        axes.set_xlabel(f"load ({records.unit('throughput')})")
    elif axis:
        section, _, name = axis.rpartition(".")
        axes.set_xlabel(_plain(section if name == "count" else name.replace("_", " ")))
    else:
        axes.set_xticks(range(len(curves)), [_plain(name) for name, _, _ in curves])
        axes.set_xlim(-0.5, len(curves) - 0.5)
    return axes.figure
