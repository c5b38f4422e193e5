"""The lines of delimited text that Arrow can be trusted to split, and the splitting.

A parser in bulk passes over blank lines, and numbers none. So Arrow is given only lines that are
each one row of the full width. Python reads the others.
"""

import re
from collections.abc import Sequence

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import csv

from bycatch.sources.formats.batches import ROWS_HELD, Batch, as_batch

_LINE_FEED, _QUOTE = b'\n"'
_BYTES_HELD = 2**22  # a call to Arrow for each block of text would double its time


class Splitter:
    """Gathers lines in order, and makes batches of `fault` and the cells at `positions`."""

    def __init__(self, delimiter: str, width: int, positions: Sequence[int]) -> None:
        fields = list(map(str, range(width)))
        self._names = ["fault", *map(str, positions)]  # one beyond the lines' width is empty
        self._read = csv.ReadOptions(column_names=fields, use_threads=False)
        self._parse = csv.ParseOptions(delimiter=delimiter)
        self._convert = csv.ConvertOptions(
            column_types=dict.fromkeys(self._names, pa.string()),
            include_columns=self._names,
            include_missing_columns=True,
            null_values=[""],
            strings_can_be_null=True,
            check_utf8=False,  # the text has been decoded already
        )
        self._regular: list[bytes] = []
        self._others: dict[int, list[str]] = {}  # by their places among the lines
        self._size = self._lines = 0

    @property
    def is_full(self) -> bool:
        return self._size > _BYTES_HELD or len(self._others) > ROWS_HELD

    def add_regular(self, lines: int, text: bytes) -> None:
        self._regular.append(text)
        self._size += len(text)
        self._lines += lines

    def add_other(self, row: list[str], lines: int = 1) -> None:
        self._others |= dict.fromkeys(range(self._lines, self._lines + lines), row)
        self._lines += lines

    def take(self) -> Batch:
        parts, places = [], list(self._others)
        if self._size:
            self._read.block_size = max(map(len, self._regular)) + _BYTES_HELD // 16
            text = pa.py_buffer(b"".join(self._regular))
            parts.append(csv.read_csv(text, self._read, self._parse, self._convert))
        if places or not parts:
            parts.append(as_batch(list(self._others.values()), self._names))
        batch = pa.concat_tables(parts)
        if len(batch) != self._lines:
            raise ValueError(f"of {self._lines:,} lines, {len(batch):,} could be read")
        if len(parts) > 1:
            lines = np.concatenate([np.delete(np.arange(self._lines), places), places])
            batch = batch.take(np.argsort(lines, kind="stable"))
        self._regular, self._others, self._size, self._lines = [], {}, 0, 0
        return batch


def irregular_lines(
    block: bytes,
    delimiter: str,
    width: int,
    empty: int,
    doubtful: re.Pattern[bytes],
    safe_starts: bytes,
) -> list[int]:
    """The lines of a block, counted from 0, that Python has to read.

    The others have `width` fields, of which the last `empty` are empty, no control character, and
    quotes only around whole fields. Nor does `doubtful` match from the line feed before them,
    which it cannot where they begin with one of `safe_starts`.
    """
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
    wrong.append(ends[1:][np.diff(_count_before(is_delimiter, ends)) != width - 1])
    wrong += [ends[1:][~is_delimiter[np.maximum(ends[1:] - n, 0)]] for n in range(1, empty + 1)]
    lines: list[int] = np.unique(np.searchsorted(ends, np.concatenate(wrong)) - 1).tolist()
    return lines


def _count_before(marks: NDArray[np.bool_], places: NDArray[np.intp]) -> NDArray[np.intp]:
    """How many are true before each place. They are counted 64 at a time."""
    bits = np.packbits(marks, bitorder="little").tobytes()
    words = np.frombuffer(bits + bytes(-len(bits) % 8), "<u8")
    from_place = np.bitwise_count(words[places >> 6] >> (places & 63).astype(np.uint64))
    return np.asarray(np.cumsum(np.bitwise_count(words), dtype=np.intp)[places >> 6] - from_place)
