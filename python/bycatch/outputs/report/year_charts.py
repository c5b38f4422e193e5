"""Small multiples with years along the bottom. A year without a figure is a gap, never a zero."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import NullLocator
from numpy.typing import NDArray

from bycatch.outputs.release import WITHHELD, Row, is_known
from bycatch.outputs.report.plotting import (
    count_from_zero,
    draw_boxes,
    label,
    mark_years,
    panel_grid,
)
from bycatch.outputs.tables.labels import runs

Floats = NDArray[np.float64]

_GAPS: dict[str, dict[str, Any]] = {
    "Withheld": {"facecolor": "none", "edgecolor": "#aab2b9", "hatch": "////", "linewidth": 0},
    "Unknown": {"facecolor": "#eceef0", "linewidth": 0},
}
_BAND_OPACITY = 0.2
_BOUNDS_SHOWN = 3  # times the largest estimate, where bounds may be cut
_LEGEND_LETTERS = 135  # in a line
_PER_ROW = 3


@dataclass(frozen=True)
class Series:
    """One column of some rows, which have a `year`. Bars are stacked in their panel's order."""

    label: str
    rows: Sequence[Row]
    column: str
    colour: str
    kind: Literal["line", "points", "bars"] = "line"
    bounds: tuple[str, str] | None = None  # columns
    band_label: str | None = None
    style: Mapping[str, Any] = field(default_factory=dict)

    def over(self, years: range, column: str | None = None) -> Floats:
        values = {row["year"]: row[column or self.column] for row in self.rows}
        return np.array([v if is_known(v := values.get(year)) else np.nan for year in years], float)


@dataclass(frozen=True)
class Panel:
    title: str
    unit: str
    series: Sequence[Series]
    whole: Series | None = None  # whose gaps are shaded, if not the first series'
    cut_bounds: bool = False

    @property
    def is_empty(self) -> bool:
        return not any(is_known(row[one.column]) for one in self.series for row in one.rows)

    def gaps(self) -> dict[str, list[int]]:
        whole = self.whole or self.series[0]
        return {
            name: [row["year"] for row in whole.rows if row[whole.column] is mark]
            for name, mark in (("Withheld", WITHHELD), ("Unknown", None))
        }


def year_chart(panels: Sequence[Panel], per_row: int = _PER_ROW) -> partial[Figure] | None:
    """A chart to draw later, unless it would be empty."""
    if all(panel.is_empty for panel in panels):
        return None
    return partial(draw_years, panels, per_row)


def paired_chart(upper: Sequence[Panel], lower: Sequence[Panel]) -> partial[Figure] | None:
    """Two panels for each region: one above the other, or side by side if they do not fit a row."""
    if 1 < len(upper) <= _PER_ROW:
        return year_chart([*upper, *lower], len(upper))
    return year_chart([panel for pair in zip(upper, lower, strict=True) for panel in pair], 2)


def draw_years(panels: Sequence[Panel], per_row: int = _PER_ROW) -> Figure:
    """The figure is good until the next call, which may draw on it again."""
    found = [
        row["year"]
        for panel in panels
        for series in (*panel.series, *filter(None, [panel.whole]))
        for row in series.rows
    ]
    years = range(min(found), max(found) + 1)
    keys = _legend_keys(panels, years)
    across = max(1, _LEGEND_LETTERS // (max(map(len, keys), default=0) + 7))
    if sum(len(key) + 7 for key in keys) <= _LEGEND_LETTERS:
        across = max(len(keys), 1)
    columns = min(per_row, len(panels))
    figure = panel_grid(len(panels), columns, math.ceil(len(keys) / across))
    for axes, panel in zip(figure.axes, panels, strict=True):
        mark_years(axes, 14 // columns + 1)
        _draw_panel(axes, panel, years, 110 // columns)
    if keys:
        names = [label(name, 110) for name in keys]
        figure.legend(list(keys.values()), names, loc="lower center", ncols=across, borderaxespad=0)
    return figure


def _draw_panel(axes: Axes, panel: Panel, years: range, title_width: int) -> None:
    x, stacked = np.array(years, float), np.zeros(len(years))
    tops, uppers = [np.zeros(1)], [np.zeros(1)]
    for series in panel.series:
        y = series.over(years)
        if series.kind == "bars":
            boxes = [
                (a - 0.4, a + 0.4, b, b + h) for a, b, h in zip(x, stacked, y, strict=True) if h > 0
            ]
            draw_boxes(axes, boxes, facecolor=series.colour, linewidth=0, **series.style)
            y = stacked = stacked + np.nan_to_num(y)
        else:
            if series.bounds:
                low, high = (series.over(years, column) for column in series.bounds)
                _bounds(axes, series, x, low, high)
                uppers.append(high)
            marked = np.flatnonzero(_alone(y)).tolist()
            look = {"marker": "o", "markevery": marked, **_look(series)}
            if not marked and look["markevery"] is not None:
                look["marker"] = ""
            axes.add_line(Line2D(x, y, clip_on=False, zorder=3, **look))
        tops.append(y)

    top, upper = (float(np.nanmax(np.concatenate(values))) for values in (tops, uppers))
    if panel.cut_bounds and top:
        upper = min(upper, _BOUNDS_SHOWN * top)
    ceiling = 1.05 * max(top, upper) or 1
    for name, gap in panel.gaps().items():
        spans = [(first - 0.5, last + 0.5, 0, ceiling) for first, last in runs(gap)]
        draw_boxes(axes, spans, zorder=0, **_GAPS[name])
    axes.set_xlim(years[0] - 0.7, years[-1] + 0.7)
    axes.set_ylim(0, ceiling)
    axes.set_title(label(panel.title, title_width))
    axes.set_ylabel(label(panel.unit, 30))
    count_from_zero(axes)
    if panel.is_empty:
        axes.yaxis.set_major_locator(NullLocator())
        text = "Withheld" if panel.gaps()["Withheld"] else "No figure"
        paper = {"facecolor": "white", "linewidth": 0}
        axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes, bbox=paper)


def _look(series: Series) -> dict[str, Any]:
    points = {"linestyle": "", "marker": "o", "markevery": None}
    look = {"color": series.colour, "linewidth": 1.6, "markersize": 3.5}
    return {**look, **(points if series.kind == "points" else {}), **series.style}


def _alone(y: Floats) -> NDArray[np.bool_]:
    """The years with a figure that no line reaches."""
    known: NDArray[np.bool_] = np.pad(~np.isnan(y), 1)
    return known[1:-1] & ~known[:-2] & ~known[2:]


def _bounds(axes: Axes, series: Series, x: Floats, low: Floats, high: Floats) -> None:
    """A band along a line, and a whisker at a point."""
    whiskered = ~np.isnan(low + high)
    if series.kind == "line":
        axes.fill_between(x, low, high, facecolor=series.colour, alpha=_BAND_OPACITY, linewidth=0)
        whiskered = _alone(low + high)
    if not whiskered.any():
        return
    ends = np.column_stack([low, high, np.full_like(x, np.nan)])[whiskered].ravel()
    axes.add_line(Line2D(np.repeat(x[whiskered], 3), ends, color=series.colour, linewidth=0.9))


def _legend_keys(panels: Sequence[Panel], years: range) -> dict[str, Artist]:
    keys: dict[str, Artist] = {}
    for series in (series for panel in panels for series in panel.series):
        if series.label in keys or np.isnan(series.over(years)).all():
            continue
        if series.kind == "bars":
            keys[series.label] = Patch(facecolor=series.colour, linewidth=0, **series.style)
        else:
            keys[series.label] = Line2D([], [], **_look(series))
        if series.band_label:
            keys[series.band_label] = Patch(facecolor=series.colour, alpha=_BAND_OPACITY)
    for name, look in _GAPS.items():
        if any(panel.gaps()[name] for panel in panels):
            keys[name] = Patch(**look)
    return keys
