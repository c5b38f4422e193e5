"""Small multiples with years along the bottom. A year without a figure is a gap, never a zero."""

from collections.abc import Iterable, Mapping, Sequence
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
    PER_ROW,
    Floats,
    count_from_zero,
    draw_boxes,
    draw_whiskers,
    label,
    mark_years,
    panel_grid,
)
from bycatch.outputs.tables.labels import runs

_GAPS: dict[str, dict[str, Any]] = {
    "Withheld": {"facecolor": "none", "edgecolor": "#aab2b9", "hatch": "////", "linewidth": 0},
    "Unknown": {"facecolor": "#eceef0", "linewidth": 0},
}
_BAND_OPACITY = 0.2
_BOUNDS_SHOWN = 3  # times the largest estimate, where bounds may be cut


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

    @property
    def is_empty(self) -> bool:
        return not any(is_known(row[self.column]) for row in self.rows)


@dataclass(frozen=True)
class Panel:
    title: str
    unit: str
    series: Sequence[Series]
    whole: Series | None = None  # whose gaps are shaded, if not the first series'
    cut_bounds: bool = False

    @property
    def is_empty(self) -> bool:
        return all(series.is_empty for series in self.series)

    def gaps(self) -> dict[str, list[int]]:
        whole = self.whole or self.series[0]
        return {
            name: [row["year"] for row in whole.rows if row[whole.column] is mark]
            for name, mark in (("Withheld", WITHHELD), ("Unknown", None))
        }


def over_years(rows: Sequence[Row], column: str, years: range) -> Floats:
    """NaN, at which a line breaks, for a year without a figure."""
    values = {row["year"]: row[column] for row in rows if is_known(row[column])}
    return np.array([values.get(year, np.nan) for year in years], float)


def year_span(rows: Iterable[Row]) -> range:
    years = [row["year"] for row in rows]
    return range(min(years, default=0), max(years, default=-1) + 1)


def year_chart(panels: Sequence[Panel], per_row: int = PER_ROW) -> partial[Figure] | None:
    """A chart to draw later, unless it would be empty."""
    if all(panel.is_empty for panel in panels):
        return None
    return partial(draw_years, panels, per_row)


def paired_chart(pairs: Sequence[Sequence[Panel]]) -> partial[Figure] | None:
    """Two panels for each region: one above the other, or side by side if they do not fit a row."""
    if 1 < len(pairs) <= PER_ROW:
        return year_chart([pair[row] for row in (0, 1) for pair in pairs], len(pairs))
    return year_chart([panel for pair in pairs for panel in pair], 2)


def draw_years(panels: Sequence[Panel], per_row: int = PER_ROW) -> Figure:
    """The figure is good until the next call, which may draw on it again."""
    every = (series for panel in panels for series in (*panel.series, panel.whole) if series)
    years = year_span(row for series in every for row in series.rows)
    figure = panel_grid([panel.title for panel in panels], _legend_keys(panels), per_row)
    for axes, panel in zip(figure.axes, panels, strict=True):
        mark_years(axes, 14 // min(per_row, len(panels)) + 1)
        _draw_panel(axes, panel, years)
    return figure


def _draw_panel(axes: Axes, panel: Panel, years: range) -> None:
    x, stacked = np.array(years, float), np.zeros(len(years))
    tops, uppers = [np.zeros(1)], [np.zeros(1)]
    for series in panel.series:
        y = over_years(series.rows, series.column, years)
        if series.kind == "bars":
            boxes = [
                (a - 0.4, a + 0.4, b, b + h) for a, b, h in zip(x, stacked, y, strict=True) if h > 0
            ]
            draw_boxes(axes, boxes, facecolor=series.colour, linewidth=0, **series.style)
            y = stacked = stacked + np.nan_to_num(y)
        else:
            if series.bounds:
                low, high = (over_years(series.rows, column, years) for column in series.bounds)
                _bounds(axes, series, x, low, high)
                uppers.append(high)
            look = _look(series)
            if "marker" not in look and (alone := np.flatnonzero(_alone(y)).tolist()):
                look |= {"marker": "o", "markevery": alone}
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
    axes.set_ylabel(label(panel.unit, 30))
    count_from_zero(axes)
    if panel.is_empty:
        axes.yaxis.set_major_locator(NullLocator())
        text = "Withheld" if panel.gaps()["Withheld"] else "No figure"
        paper = {"facecolor": "white", "linewidth": 0}
        axes.text(0.5, 0.5, text, ha="center", va="center", transform=axes.transAxes, bbox=paper)


def _look(series: Series) -> dict[str, Any]:
    points = {"linestyle": "", "marker": "o"} if series.kind == "points" else {}
    return {"color": series.colour, "linewidth": 1.6, "markersize": 3.5, **points, **series.style}


def _alone(y: Floats) -> NDArray[np.bool_]:
    """The years with a figure that no line reaches."""
    known: NDArray[np.bool_] = np.pad(~np.isnan(y), 1)
    return known[1:-1] & ~known[:-2] & ~known[2:]


def _bounds(axes: Axes, series: Series, x: Floats, low: Floats, high: Floats) -> None:
    """A band along a line, and a whisker at a point."""
    at = ~np.isnan(low + high)
    if series.kind == "line":
        axes.fill_between(x, low, high, facecolor=series.colour, alpha=_BAND_OPACITY, linewidth=0)
        at = _alone(low + high)
    draw_whiskers(axes, x[at], low[at], high[at], color=series.colour, linewidth=0.9)


def _legend_keys(panels: Sequence[Panel]) -> dict[str, Artist]:
    keys: dict[str, Artist] = {}
    for series in (series for panel in panels for series in panel.series):
        if series.label in keys or series.is_empty:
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
