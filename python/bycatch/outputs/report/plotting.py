"""Matplotlib with the report's style, and its figures as compact SVG."""

import io
import math
import os
import re
import signal
import sys
import textwrap
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import lru_cache
from multiprocessing import get_context, parent_process
from threading import Thread
from types import ModuleType
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Box = tuple[float, float, float, float]  # left, right, bottom and top

# Okabe and Ito's palette, which the common forms of colour blindness can tell apart.
BLUE, ORANGE, GREEN = "#0072B2", "#E69F00", "#009E73"
RED, PURPLE, SKY = "#D55E00", "#CC79A7", "#56B4E9"
INK, GREY = "#22292f", "#7b858e"
WIDTH, LETTER, LEGEND_LINE, _ROW_HEIGHT = 10.0, 0.068, 0.24, 2.3  # inches
PER_ROW, _LEGEND_LETTERS = 3, 135  # panels in a row, and letters in a line

_STYLE: dict[str, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "bycatch",  # the same warehouse gives the same file
    "text.parse_math": False,  # a $ in a name is a dollar sign
    "text.color": INK,
    "font.size": 9.5,
    "axes.titlesize": 10.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "grid.color": "#e1e5e8",
    "xtick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.left": False,
    "ytick.major.pad": 1,
    "ytick.labelcolor": INK,
    "legend.frameon": False,
    "hatch.linewidth": 0.5,
}
_FONTS = "font-family: Helvetica, Arial, sans-serif"
_DECIMALS = re.compile(r"(?<=\.\d\d)\d+")
_NO_METADATA = dict.fromkeys(["Date", "Creator", "Format", "Type"])
_CHARTS_PER_WORKER, _MAX_WORKERS = 20, 8


@contextmanager
def report_style() -> Iterator[None]:
    """Whatever the user's own matplotlibrc says."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser draws the letters
        yield


def label(text: str, width: int, lines: int = 2) -> str:
    """Users' text, fit for XML, in at most so many lines."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return textwrap.fill(printable, width, max_lines=lines, placeholder="…")


def add_axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """In inches."""
    tall = figure.get_figheight()
    return figure.add_axes((left / WIDTH, bottom / tall, width / WIDTH, height / tall))


def named_rows(
    names: Sequence[str], row_height: float, below: float, right: float, widest: float = WIDTH
) -> Figure:
    """Empty axes with a row for each name, from the top down. Sizes are in inches."""
    names = [label(name, 60, lines=1) for name in names]
    left, height = 0.2 + LETTER * max(map(len, names)), row_height * len(names)
    figure = Figure((WIDTH, below + height + 0.1))
    axes = add_axes(figure, left, below, min(WIDTH - left - right, widest), height)
    axes.set_yticks(range(len(names)), names, size=8.5)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.grid(visible=False)
    return figure


def panel_grid(titles: Sequence[str], keys: Mapping[str, Artist], per_row: int = PER_ROW) -> Figure:
    """Empty axes in rows, above a legend. A later call may reuse them."""
    columns, widths = min(per_row, len(titles)), [len(name) + 7 for name in keys]
    across = max(1, len(keys) if sum(widths) <= _LEGEND_LETTERS else _LEGEND_LETTERS // max(widths))
    figure = _layout(len(titles), columns, math.ceil(len(keys) / across))
    figure.legends.clear()
    for axes, title in zip(figure.axes, titles, strict=True):
        for artist in (*axes.lines, *axes.patches, *axes.collections, *axes.texts):
            artist.remove()
        axes.set_title(label(title, 110 // columns))
    if keys:
        names = [label(name, 110) for name in keys]
        figure.legend(list(keys.values()), names, loc="lower center", ncols=across, borderaxespad=0)
    return figure


@lru_cache(maxsize=8)
def _layout(count: int, columns: int, legend_lines: int) -> Figure:
    """Making axes costs more than drawing on them, so each layout is made once."""
    rows = math.ceil(count / columns)
    row_height = _ROW_HEIGHT + (0.45 if columns == 1 else 0)
    height = rows * row_height + legend_lines * LEGEND_LINE + 0.1
    figure = Figure((WIDTH, height))
    width = WIDTH / columns
    for place in range(count):
        row, column = divmod(place, columns)
        left, bottom = column * width + 0.78, height - (row + 1) * row_height + 0.32
        axes = add_axes(figure, left, bottom, width - 0.93, row_height - 0.72)
        axes.xaxis.set_label_coords(0.5, 0)  # placed by hand, to save measuring every tick
        axes.yaxis.set_label_coords(-0.6 / (width - 0.93), 0.5)
        axes.set_autoscale_on(False)
    return figure


def draw_boxes(axes: Axes, boxes: Sequence[Box], **look: Any) -> None:
    if boxes:
        corners = np.array([[(a, c), (b, c), (b, d), (a, d)] for a, b, c, d in boxes])
        axes.add_artist(PathPatch(Path.make_compound_path_from_polys(corners), **look))


def draw_whiskers(axes: Axes, x: Floats, low: Floats, high: Floats, **look: Any) -> None:
    if len(x):
        ends = np.column_stack([low, high, np.full_like(x, np.nan)]).ravel()
        axes.add_line(Line2D(np.repeat(x, 3), ends, **look))


def round_ticks(axis: Axis, most: int, form: str | Callable[..., str], **options: Any) -> None:
    axis.set_major_locator(MaxNLocator(most, steps=[1, 2, 5, 10], **options))
    axis.set_major_formatter(form)


def mark_years(axes: Axes, most: int) -> None:
    round_ticks(axes.xaxis, most, "{x:.0f}", integer=True, min_n_ticks=1)


def count_from_zero(axes: Axes, integer: bool = False) -> None:
    round_ticks(axes.yaxis, 5, lambda value, _: _tick(value), integer=integer)


def _tick(value: float) -> str:
    for size, letter in ((1e9, "B"), (1e6, "M")):
        if value >= size:
            return f"{value / size:,.6g}{letter}"
    return f"{value:,.6g}"


class Image(NamedTuple):
    svg: str
    width: int
    height: int


def draw_all(charts: Sequence[Callable[[], Figure]]) -> Iterator[Image]:
    """In several processes, if there are charts enough to repay starting them."""
    workers = min(os.cpu_count() or 1, len(charts) // _CHARTS_PER_WORKER, _MAX_WORKERS)
    done = 0
    if workers > 1:
        # A machine that cannot start processes can still draw in this one.
        with suppress(OSError, NotImplementedError, BrokenProcessPool):
            pool = ProcessPoolExecutor(workers, get_context("spawn"), _start_worker)
            try:
                with _without_main_module():
                    images = pool.map(_image, charts)
                for image in images:
                    done += 1
                    yield image
            finally:
                pool.shutdown(cancel_futures=True)
    yield from map(_image, charts[done:])


@contextmanager
def _without_main_module() -> Iterator[None]:
    """A new process imports the main module, and so would run a user's script a second time."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def _start_worker() -> None:
    """Ctrl-C is for the main process to report, and a worker must not outlive it."""

    def follow_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    Thread(target=follow_parent, daemon=True).start()


def _image(draw: Callable[[], Figure]) -> Image:
    text = io.StringIO()
    with report_style():
        figure = draw()
        figure.savefig(text, format="svg", metadata=_NO_METADATA)
    svg = "<svg" + text.getvalue().partition("<svg")[2]
    svg = re.sub(r">\s*\n\s*<", "><", re.sub(r"<[^/][^>]+>", _shorten_tag, svg))
    return Image(svg, *(round(100 * inches) for inches in figure.get_size_inches()))


def _shorten_tag(tag: re.Match[str]) -> str:
    """Two decimals of a point are finer than any printer. No tag holds users' text."""
    text = _DECIMALS.sub("", " ".join(tag[0].split()))
    return re.sub(r"font-family: [^;\"]+", _FONTS, text) if text.startswith("<text") else text
