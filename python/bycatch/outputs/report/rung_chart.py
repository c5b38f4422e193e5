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
)

Layer = tuple[list[Row], dict[str, Any]]  # cells, and how their boxes look

_ROW_HEIGHT = 0.24  # inches
_KEYS_ACROSS = 5
_NUMBERED_CELLS = 1_500


def rung_chart(lines: dict[str, list[Row]], rungs: list[str]) -> Figure:
    """`lines` has the cells of each row of the grid, by the row's name."""
    cells = [cell | {"y": y} for y, of in enumerate(lines.values()) for cell in of]
    first, last = (pick(cell["year"] for cell in cells) for pick in (min, max))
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

    names = [label(name, 60, lines=1) for name in lines]
    left = 0.2 + LETTER * max(map(len, names))
    bottom = 0.4 + LEGEND_LINE * math.ceil(len(layers) / _KEYS_ACROSS)
    height = bottom + _ROW_HEIGHT * len(lines) + 0.1
    width = min(WIDTH - left - 0.1, 0.9 * (last - first + 1))
    figure = Figure((WIDTH, height))
    axes = figure.add_axes(
        (left / WIDTH, bottom / height, width / WIDTH, 1 - (bottom + 0.1) / height)
    )
    keys = []
    for name, (of, look) in layers.items():
        look.setdefault("linewidth", 0)
        boxes = [(c["year"] - 0.46, c["year"] + 0.46, c["y"] - 0.43, c["y"] + 0.43) for c in of]
        draw_boxes(axes, boxes, **look)
        keys.append(Patch(label=label(name, 22, lines=1), **look))
    digits = max((len(str(cell["trips"])) for cell in rated), default=1)
    if len(rated) <= _NUMBERED_CELLS and width / (last - first + 1) > LETTER * (digits + 0.3):
        for cell in rated:
            ink = "white" if shades[cell["rung"]][1] < 0.6 else INK
            at = cell["year"], cell["y"]
            axes.text(*at, str(cell["trips"]), ha="center", va="center_baseline", size=7.5, c=ink)
    axes.set_xlim(first - 0.5, last + 0.5)
    axes.set_ylim(len(lines) - 0.5, -0.5)
    axes.set_yticks(range(len(lines)), names, size=8.5)
    mark_years(axes, 16)
    axes.grid(visible=False)
    figure.legend(handles=keys, loc="lower center", ncols=_KEYS_ACROSS, borderaxespad=0)
    return figure
