"""A grid of years by strata, darker where a cell's rate was borrowed from further away."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from bycatch.outputs.release import Row
from bycatch.outputs.report.plotting import (
    INK,
    LEGEND_LINE,
    LETTER,
    RED,
    WIDTH,
    draw_boxes,
    label,
    mark_years,
    named_rows,
)
from bycatch.outputs.report.year_charts import year_span

Layer = tuple[list[Row], dict[str, Any]]  # cells, and how their boxes look

_KEYS_ACROSS = 5
_NUMBERED_CELLS = 1_500


def rung_chart(lines: dict[str, list[Row]], rungs: list[str]) -> Figure:
    """`lines` has the cells of each row of the grid, by the row's name."""
    cells = [cell | {"y": y} for y, of in enumerate(lines.values()) for cell in of]
    years = year_span(cells)
    shades = colormaps["YlGnBu"](np.linspace(0.1, min(0.9, 0.1 + 0.25 * len(rungs)), len(rungs)))
    rated = [cell for cell in cells if cell["n"]]
    layers: dict[str, Layer] = {
        name: ([cell for cell in rated if cell["rung"] == rung], {"facecolor": shades[rung]})
        for rung, name in enumerate(rungs)
    }
    flags: dict[str, Layer] = {
        "Too few trips even so": (
            [cell for cell in rated if cell["is_thin"]],
            {"facecolor": "none", "edgecolor": RED, "linewidth": 1.5},
        ),
        "No observed set": ([cell for cell in cells if not cell["n"]], {"facecolor": RED}),
    }
    layers |= {name: layer for name, layer in flags.items() if layer[0]}

    below = 0.4 + LEGEND_LINE * math.ceil(len(layers) / _KEYS_ACROSS)
    figure = named_rows(list(lines), 0.24, below, right=0.1, widest=0.9 * len(years))
    (axes,) = figure.axes
    keys = []
    for name, (of, look) in layers.items():
        look.setdefault("linewidth", 0)
        boxes = [(c["year"] - 0.46, c["year"] + 0.46, c["y"] - 0.43, c["y"] + 0.43) for c in of]
        draw_boxes(axes, boxes, **look)
        keys.append(Patch(label=label(name, 22, lines=1), **look))
    digits = max((len(str(cell["trips"])) for cell in rated), default=1)
    cell_width = WIDTH * axes.get_position().width / len(years)
    if len(rated) <= _NUMBERED_CELLS and cell_width > LETTER * (digits + 0.3):
        for cell in rated:
            ink = "white" if shades[cell["rung"]][1] < 0.6 else INK
            at = cell["year"], cell["y"]
            axes.text(*at, str(cell["trips"]), ha="center", va="center_baseline", size=7.5, c=ink)
    axes.set_xlim(years[0] - 0.5, years[-1] + 0.5)
    mark_years(axes, 16)
    figure.legend(handles=keys, loc="lower center", ncols=_KEYS_ACROSS, borderaxespad=0)
    return figure
