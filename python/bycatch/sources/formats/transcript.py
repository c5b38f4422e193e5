"""The one form of text that DuckDB is given to read.

DuckDB passes over blank lines and empty extra fields in silence, and numbers no lines. So in a
transcript each line is one row of the full width, and stands for the same line of its file. A row
that cannot be used has one more field, which says why.
"""

import glob
import re
from collections.abc import Iterable
from pathlib import Path

from bycatch import limits
from bycatch.database import literal

FILLER = "filler"  # the fault of a line that is no row, such as a blank one
_LINE_BREAK = "\x1e"  # stands for one within a cell
_LINE_FEED, _QUOTE = b'\n"'


def transcribe(cells: Iterable[str], delimiter: str = ",") -> bytes:
    """One line of a transcript."""
    quoted = delimiter.join(['"' + cell.replace('"', '""') + '"' for cell in cells])
    if "\n" in quoted or "\r" in quoted:
        quoted = re.sub(r"\r\n?|\n", _LINE_BREAK, quoted)
    return quoted.encode(errors="replace") + b"\n"


def has_line_break(line: bytes) -> bool:
    return _LINE_BREAK.encode() in line


def read_transcript(
    path: Path, width: int, delimiter: str = ",", skip: int = 0, line_breaks: bool = True
) -> str:
    """SQL for its text columns c0, c1, … and `fault`."""
    names = [f"c{position}" for position in range(width)]
    columns = ", ".join(f"{name}: 'varchar'" for name in (*names, "fault"))
    if line_breaks:
        names = [f"replace({name}, chr({ord(_LINE_BREAK)}), chr(10)) as {name}" for name in names]
    return f"""
        select {", ".join(names)}, fault from read_csv(
            {literal(glob.escape(str(path)))}, columns = {{{columns}}}, skip = {skip},
            delim = {literal(delimiter)}, quote = '"', escape = '"', null_padding = true,
            max_line_size = {4 * limits.LINE_LENGTH}, buffer_size = 16_000_000,
            compression = 'none', header = false, auto_detect = false, strict_mode = true,
            hive_partitioning = false
        )"""


def irregular_lines(
    block: bytes,
    delimiter: str,
    width: int,
    empty: int,
    doubtful: re.Pattern[bytes],
    safe_starts: bytes,
) -> list[int]:
    """The lines of a block, counted from 0, that cannot stand in a transcript as they are.

    The others have `width` fields, of which the last `empty` are empty, no control character, and
    quotes only around whole fields. Nor does `doubtful` match from the line feed before them,
    which it cannot where they begin with one of `safe_starts`.
    """
    import numpy as np  # which a refresh with nothing to do should not wait for

    block = b"\n" + block
    data = np.frombuffer(block, np.uint8)
    is_end, is_delimiter = data == _LINE_FEED, data == ord(delimiter)
    ends = np.flatnonzero(is_end)
    wrong = []
    if delimiter == " " or data[ends[:-1] + 1].tobytes().translate(None, safe_starts):
        wrong.append(np.array([found.start() + 1 for found in doubtful.finditer(block)], int))
    if np.count_nonzero(is_control := data < ord(" ")) > len(ends):
        wrong.append(np.flatnonzero(is_control & ~is_end & ~is_delimiter))
    if _QUOTE in block:
        is_quote = data == _QUOTE
        quotes = np.flatnonzero(is_quote)
        unclosed = np.diff(np.searchsorted(quotes, ends)) % 2 == 1
        wrong.append(ends[1:][unclosed])
        is_quote[wrong[-1]] = True  # so that each line starts outside quotes
        quoted = np.logical_xor.accumulate(is_quote)
        outside = np.where(quoted[quotes], quotes - 1, quotes + 1)
        wrong.append(quotes[~(is_end | is_delimiter | is_quote)[outside]])
        is_delimiter &= ~quoted
    separators = np.add.reduceat(is_delimiter.view(np.uint8), ends[:-1], dtype=np.uint16)
    wrong.append(ends[1:][separators != width - 1])
    wrong += [ends[1:][~is_delimiter[np.maximum(ends[1:] - n, 0)]] for n in range(1, empty + 1)]
    lines: list[int] = np.unique(np.searchsorted(ends, np.concatenate(wrong)) - 1).tolist()
    return lines
