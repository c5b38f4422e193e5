"""Tables, messages and progress for a terminal."""

import errno
import io
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal


def prepare_streams() -> None:
    """Make redirected output UTF-8 with plain line ends, whatever the system's code page."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:  # as under pythonw.exe
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            if not stream.isatty():
                stream.reconfigure(encoding="utf-8", newline="\n")
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def until_reader_leaves() -> Iterator[None]:
    """Stop quietly when the output's pipe is closed, as in `bycatch query … | head`."""
    try:
        yield
        sys.stdout.flush()
    except OSError as error:
        on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
        if not (isinstance(error, BrokenPipeError) or on_windows):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def printable(text: str) -> str:
    """Text in which no control character from a feed can act on the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def table(names: Sequence[str], rows: Sequence[Sequence[object]], floats: str = ".10g") -> str:
    """Aligned columns, with numbers to the right."""

    def cell(value: object) -> str:
        if value is None:
            return "NULL"
        text = format(value, floats) if isinstance(value, float) else str(value)
        return printable(text).replace("\n", r"\n")

    columns = []
    for position, name in enumerate(names):
        values = [row[position] for row in rows]
        cells = [cell(name), *map(cell, values)]
        width = max(map(len, cells))
        numeric = any(isinstance(value, int | float | Decimal) for value in values)
        cells.insert(1, "-" * width)
        columns.append([text.rjust(width) if numeric else text.ljust(width) for text in cells])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def item(text: str) -> str:
    """An indented entry of a list, wrapped if a person is reading."""
    if not sys.stdout.isatty():
        return "  " + printable(text)
    width = shutil.get_terminal_size().columns
    return textwrap.fill(printable(text), width, initial_indent="  ", subsequent_indent="    ")


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """Shows the current step on one line of stderr, if that is a terminal, and then clears it."""
    shown = 0

    def show(step: str) -> None:
        nonlocal shown
        if sys.stderr.isatty():
            print("\r" + step.ljust(shown), end="" if step else "\r", file=sys.stderr, flush=True)
            shown = len(step)

    try:
        yield show
    finally:
        show("")
