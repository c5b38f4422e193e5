"""Residuals, influence, lengths and the map of an index."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from bycatch.outputs.release import Row
from bycatch.outputs.report.plotting import (
    BLUE,
    GREY,
    RED,
    WIDTH,
    Floats,
    add_axes,
    count_from_zero,
    label,
    mark_years,
    round_ticks,
)
from bycatch.outputs.report.year_charts import over_years, year_span

_TAIL, _MIDDLE = 100, 300  # points of a QQ plot
_STEP_HEIGHT = 1.85  # inches


def residual_chart(residuals: Floats, quantiles: Floats, name: str, records: str) -> Figure:
    """Both in ascending order."""
    figure = Figure((WIDTH, 3.1), layout="constrained")
    histogram, qq = figure.subplots(1, 2, gridspec_kw={"wspace": 0.08})
    bins = min(40, math.ceil(2 * len(residuals) ** (1 / 3)))
    histogram.hist(residuals, bins, color=BLUE, edgecolor="white", linewidth=0.5)
    histogram.set(title="Histogram", xlabel=name, ylabel=records)
    count_from_zero(histogram, integer=True)

    ranks = np.arange(len(residuals))
    step = math.ceil(len(ranks) / _MIDDLE)
    shown = np.unique(np.concatenate([ranks[:_TAIL], ranks[::step], ranks[-_TAIL:]]))
    qq.plot(quantiles[shown], residuals[shown], "o", color=BLUE, markersize=2.5)
    qq.axline((0, float(residuals.mean())), slope=float(residuals.std()), color=RED, linewidth=1)
    qq.set(title="QQ plot", xlabel="Standard normal quantile", ylabel=name)
    return figure


def influence_chart(steps: list[list[Row]]) -> Figure:
    """A line of two panels for each term after year. Each step has the same years."""
    years = year_span(steps[0])
    height = _STEP_HEIGHT * (len(steps) - 1) + 0.3
    figure = Figure((WIDTH, height))
    margins = {"left": 0.07, "right": 0.99, "top": 1 - 0.32 / height, "bottom": 0.6 / height}
    spacing = {"hspace": 0.55, "wspace": 0.17, **margins}
    grid = figure.subplots(len(steps) - 1, 2, sharey="col", squeeze=False, gridspec_kw=spacing)
    dots: dict[str, Any] = {"marker": "o", "markersize": 3}
    for (left, right), (before, rows) in zip(grid, pairwise(steps), strict=True):
        term, overall = label(rows[0]["term"], 30), rows[0]["overall_influence"]
        without, with_term = (over_years(of, "step_index", years) for of in (before, rows))
        left.plot(years, without, "--", color=GREY, linewidth=1, **dots)
        left.plot(years, with_term, color=BLUE, **dots)
        left.set(title=f"Adding {term}", ylabel="Relative index")
        right.axhline(1, color=GREY, linewidth=0.8)
        right.plot(years, over_years(rows, "influence", years), color=RED, **dots)
        right.set(title=f"Influence of {term}: {overall:.1%} overall", ylabel="Influence")
    grid[0, 0].set_ylim(0, 1.05 * grid[0, 0].get_ylim()[1])
    for axes in grid.flat:
        mark_years(axes, 8)
        round_ticks(axes.yaxis, 4, "{x:.4g}")
    names = ["Without the term", "With the term"]
    figure.legend(grid[0, 0].lines, names, loc="lower left", ncols=2, borderaxespad=0)
    return figure


def length_chart(bins: list[Row], measure: str) -> Figure:
    figure = Figure((WIDTH, 2.6), layout="constrained")
    axes = figure.subplots()
    axes.bar(
        [row["length_from"] for row in bins],
        [row["animals"] for row in bins],
        [row["length_to"] - row["length_from"] for row in bins],
        align="edge",
        color=BLUE,
        edgecolor="white",
        linewidth=0.5,
    )
    axes.set(xlabel=label(f"{measure} (in the feed's unit)", 100), ylabel="Animals measured")
    count_from_zero(axes, integer=True)
    return figure


def square_chart(squares: list[Row], unit: str) -> Figure:
    x, y, rates = (
        np.array([row[column] for row in squares], float)
        for column in ("longitude", "latitude", "nominal")
    )
    if np.ptp(x % 360) < np.ptp(x):  # the fishery lies across the 180th meridian
        x %= 360
    stretch = 1 / max(math.cos(math.radians(y.mean() + 0.5)), 0.2)
    shape = stretch * (np.ptp(y) + 2) / (np.ptp(x) + 2)
    height = min(max(8 * shape, 2), 4.2)
    width = min(height / shape, 8)
    figure = Figure((WIDTH, height + 0.75))
    left = (WIDTH - width) / 2 - 0.15
    axes = add_axes(figure, left, 0.55, width, height)
    cells = PolyCollection(
        [[(a, b), (a + 1, b), (a + 1, b + 1), (a, b + 1)] for a, b in zip(x, y, strict=True)],
        array=rates,
        cmap="viridis",
        norm=Normalize(0, rates.max() or 1),
        edgecolor="white",
        linewidth=0.4,
    )
    axes.add_collection(cells)
    axes.set(xlim=(x.min() - 0.5, x.max() + 1.5), ylim=(y.min() - 0.5, y.max() + 1.5))
    axes.set(xlabel="Longitude", ylabel="Latitude", aspect=stretch)
    axes.grid(axis="x")
    axes.spines[:].set(visible=True, color=GREY)
    for axis, letters, inches in ((axes.xaxis, "WE", width), (axes.yaxis, "SN", height)):
        axis.set_major_locator(MaxNLocator(math.ceil(1.3 * inches), integer=True, min_n_ticks=1))
        axis.set_major_formatter(_degrees(letters))
    scale = figure.colorbar(cells, add_axes(figure, left + width + 0.15, 0.55, 0.14, height))
    scale.set_label(label(unit, int(14 * height)))
    scale.ax.tick_params(pad=3)
    return figure


def _degrees(letters: str) -> FuncFormatter:
    def text(value: float, _: int) -> str:
        value = (value + 180) % 360 - 180
        return f"{abs(value):.0f}°{letters[int(value > 0)] if value % 180 else ''}"

    return FuncFormatter(text)
