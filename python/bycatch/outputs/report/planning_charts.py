"""The CV against coverage, and the trips to observe in each place."""

import math
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bycatch.outputs.release import Row
from bycatch.outputs.report.plotting import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    count_from_zero,
    label,
    named_rows,
    panel_grid,
    round_ticks,
)

_FATES: dict[str, dict[str, Any]] = {
    "dead": {"color": BLUE},
    "live": {"color": ORANGE, "dashes": (4, 1.5)},
}
_TICKS = (0.1, 0.3, 1, 3, 10, 30, 100)  # percent
_MARKS: dict[str, dict[str, Any]] = {
    "Now": {"marker": "o", "linestyle": ""},
    "Needed": {"marker": "D", "linestyle": "", "markerfacecolor": "white", "markersize": 5.5},
}
_TARGET: dict[str, Any] = {"color": GREY, "linestyle": "--", "linewidth": 1}


class Curves(NamedTuple):
    """A panel: for each fate, its row of `coverage_needs` and those of `coverage_curves`."""

    title: str
    fates: list[tuple[Row, list[Row]]]

    @property
    def column(self) -> str:
        """What there is to draw, if anything."""
        for column in ("cv_of_ratio", "upper_95_if_none"):
            if any(point[column] is not None for _, curve in self.fates for point in curve):
                return column
        return ""


def curves_chart(panels: list[Curves], unit: str) -> Figure:
    looks = {f"{fate.title()} discards": look for fate, look in _FATES.items()}
    looks |= {name: {"color": INK, **look} for name, look in _MARKS.items()}
    keys = {name: Line2D([], [], **look) for name, look in (looks | {"Target CV": _TARGET}).items()}
    figure = panel_grid([panel.title for panel in panels], keys)
    for axes, panel in zip(figure.axes, panels, strict=True):
        _draw_curves(axes, panel, unit)
    return figure


def _draw_curves(axes: Axes, panel: Curves, unit: str) -> None:
    """Coverage is placed at its logarithm."""
    column = panel.column
    is_cv, places, tops = column == "cv_of_ratio", [1.0], [0.0]
    for need, curve in panel.fates:
        known = [point for point in curve if point[column] is not None]
        x = [math.log10(100 * point["coverage"]) for point in known]
        y = [point[column] for point in known]
        look, now = _FATES[need["fate"]], need["cv_now"]
        axes.plot(x, y, linewidth=1.6, **look)
        if not is_cv and x and need["coverage_now"]:
            now = float(np.interp(math.log10(100 * need["coverage_now"]), x, y))
        marks = {
            "Now": (need["coverage_now"], now),
            "Needed": (need["coverage_needed"], need["target_cv"]),
        }
        for name, (coverage, height) in marks.items():
            if coverage and height is not None:
                x.append(math.log10(100 * min(coverage, 1)))
                axes.plot(
                    x[-1], height, color=look["color"], clip_on=False, zorder=3, **_MARKS[name]
                )
                tops.append(height)
        places += x
    if is_cv:
        target = panel.fates[0][0]["target_cv"]
        axes.axhline(target, **_TARGET)
        tops.append(2 * target)
    ticks = [tick for tick in _TICKS if math.log10(tick) >= min(places) - 1e-9]
    axes.set_xticks([math.log10(tick) for tick in ticks], [f"{tick:g}%" for tick in ticks])
    axes.set_xlim(min(places), 2.04)
    axes.set_ylim(0, 1.5 * max(tops) or 1)
    axes.set_ylabel("CV" if is_cv else label(f"Unseen ({unit})", 30))
    count_from_zero(axes)


def allocation_chart(places: list[Row]) -> Figure:
    figure = named_rows([row["place"] for row in places], row_height=0.3, below=0.85, right=0.3)
    (axes,) = figure.axes
    y = range(len(places))
    axes.barh(y, [row["trips"] for row in places], 0.7, color=BLUE, alpha=0.45, label="To observe")
    now = [row["trips_now"] for row in places]
    axes.plot(now, y, color=INK, clip_on=False, label="Observed now", **_MARKS["Now"])
    axes.set_xlabel("Trips a year")
    round_ticks(axes.xaxis, 10, "{x:,.0f}", integer=True)
    axes.grid(visible=True, axis="x")
    figure.legend(loc="lower center", ncols=2, borderaxespad=0)
    return figure
