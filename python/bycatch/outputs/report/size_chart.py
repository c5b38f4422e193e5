"""Each year's length composition as a figure on its side, over the fraction that was discarded."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator, PercentFormatter

from bycatch.outputs.release import Row, grouped, is_known
from bycatch.outputs.report.plotting import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    SKY,
    WIDTH,
    Box,
    add_axes,
    draw_boxes,
    label,
)
from bycatch.outputs.report.year_charts import over_years, year_span

_LEFT, _RIGHT, _SAMPLES, _LENGTHS, _FRACTIONS, _YEARS = 0.95, 0.15, 0.85, 3.1, 1.35, 0.4  # inches
_SEXES = {"female": ORANGE, "unknown": "#aebfcc", "male": SKY}  # from left to right
_MEAN: dict[str, Any] = {"color": INK, "marker": "o", "ms": 4, "mfc": "white", "linewidth": 1}
_SAMPLE = {"trips_measured": "Trips", "animals_measured": "Measured", "n_effective": "Effective n"}


def size_chart(
    sizes: list[Row], classes: list[Row], edges: Sequence[float], fractions: list[Row]
) -> Figure:
    """Either panel is left out if it has no rows."""
    below = _YEARS + (_FRACTIONS + 0.2 if fractions else 0)
    figure = Figure((WIDTH, below + (_LENGTHS + _SAMPLES if sizes else 0)))
    years = year_span([*sizes, *fractions])

    def panel(bottom: float, height: float) -> Axes:
        axes = add_axes(figure, _LEFT, bottom, WIDTH - _LEFT - _RIGHT, height)
        axes.set_xlim(years[0] - 0.55, years[-1] + 0.55)
        axes.xaxis.set_major_locator(MaxNLocator(18, integer=True, min_n_ticks=1))
        axes.ticklabel_format(axis="x", useOffset=False)
        return axes

    if sizes:
        axes = panel(below, _LENGTHS)
        axes.tick_params(labelbottom=not fractions)
        _draw_lengths(axes, sizes, classes, edges)
        _write_samples(axes, sizes, len(years))
    if fractions:
        _draw_fractions(panel(_YEARS, _FRACTIONS), fractions)
    return figure


def _draw_lengths(axes: Axes, sizes: list[Row], classes: list[Row], edges: Sequence[float]) -> None:
    width = edges[1] - edges[0]
    bars = grouped(classes, "year", "length")
    scale = 0.92 / max(sum(row["share"] for row in of) for of in bars.values())
    borrowed = {
        s["year"] for s in sizes if is_known(s["share_borrowed"]) and s["share_borrowed"] > 0.5
    }
    boxes: dict[tuple[str, bool], list[Box]] = {}
    for (year, length), of in bars.items():
        shares = {row["sex"]: row["share"] * scale for row in of}
        left = year - sum(shares.values()) / 2
        for sex in (sex for sex in _SEXES if sex in shares):
            box = left, left + shares[sex], length + 0.04 * width, length + 0.96 * width
            boxes.setdefault((sex, year in borrowed), []).append(box)
            left += shares[sex]
    sexes = [sex for sex in _SEXES if any(sex == drawn for drawn, _ in boxes)]
    colours = _SEXES if sexes != ["unknown"] else {"unknown": SKY}
    for (sex, is_borrowed), drawn in boxes.items():
        draw_boxes(
            axes, drawn, facecolor=colours[sex], linewidth=0, alpha=0.4 if is_borrowed else 1
        )

    means = [row for row in sizes if is_known(row["mean_length"])]
    _draw_series(axes, means, "mean_length", **_MEAN)
    for row in (row for row in means if is_known(row["mean_length_se"])):
        reach = 2 * row["mean_length_se"]
        ends = row["mean_length"] - reach, row["mean_length"] + reach
        axes.vlines(row["year"], *ends, color=INK, linewidth=1.4)
    lengths = [*(length for _, length in bars), *(row["mean_length"] for row in means)]
    axes.set_ylim(max(min(lengths) - width / 2, 0), max(lengths) + 1.5 * width)
    axes.set_ylabel(label(f"Length ({sizes[0]['length_unit']})", 40, 1))

    keys = [Patch(color=colours[sex], label=sex.capitalize()) for sex in sexes if len(colours) > 1]
    if borrowed:
        keys.append(Patch(color=GREY, alpha=0.3, label="Pale: mostly borrowed"))
    axes.figure.legend(
        handles=[*keys, Line2D([], [], label="Mean length", **_MEAN)], loc="upper right", ncols=5
    )


def _write_samples(axes: Axes, sizes: list[Row], years: int) -> None:
    size = min(8.5, 210 / years)
    for line, (column, name) in enumerate(reversed(_SAMPLE.items())):
        place: dict[str, Any] = {"y": 1.01 + 0.052 * line, "va": "bottom", "color": GREY}
        axes.text(x=-0.005, s=name, transform=axes.transAxes, ha="right", size=8.5, **place)
        for row in (row for row in sizes if is_known(row[column])):
            figure = row[column]
            text = f"{figure / 1000:.0f}k" if figure >= 10_000 else f"{figure:.0f}"
            at = axes.get_xaxis_transform()
            axes.text(x=row["year"], s=text, transform=at, ha="center", size=size, **place)


def _draw_fractions(axes: Axes, fractions: list[Row]) -> None:
    bounded = [row for row in fractions if is_known(row["lower_95"]) and is_known(row["upper_95"])]
    years, lower, upper = ([row[n] for row in bounded] for n in ("year", "lower_95", "upper_95"))
    axes.vlines(years, lower, upper, color=BLUE, alpha=0.35, linewidth=4)
    _draw_series(axes, fractions, "fraction", color=BLUE, marker="o", markersize=4, clip_on=False)
    highest = max([row["fraction"] for row in fractions] + upper)
    axes.set_ylim(0, min(1.1 * highest, 1) or 1)
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.set_ylabel("Discarded")


def _draw_series(axes: Axes, rows: list[Row], column: str, **look: Any) -> None:
    years = year_span(rows)
    axes.plot(years, over_years(rows, column, years), zorder=3, **look)
