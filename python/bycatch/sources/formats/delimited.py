"""CSV and its relatives."""

import csv
import glob
from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice

from bycatch import limits
from bycatch.errors import FeedError
from bycatch.sources.formats.table import Scan, Table
from bycatch.sources.formats.text import TextFile
from bycatch.sources.headers import Header, HeaderFinder, Row
from bycatch.sources.notes import Note

_LINE_FEED, _RETURN, _QUOTE = b'\n\r"'


class DelimitedTable(Table):
    """Text split by whichever of comma, tab, semicolon and pipe gives the feed's header."""

    def find_header(self, finder: HeaderFinder) -> Header:
        self._text = TextFile(self.path, self.name, self.options.encoding)
        csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_LENGTH))
        # Line by line, so that a stray quote in a title cannot swallow the header.
        top = list(islice(self._text.lines(), limits.ROWS_ABOVE_HEADER + 1))

        def split(delimiter: str) -> Iterator[Row]:
            for line, text in enumerate(top, start=1):
                if text.count('"') % 2:  # perhaps a header with line breaks in its cells
                    rest = top[line - 1 : limits.ROWS_ABOVE_HEADER]
                    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True)
                    with suppress(csv.Error, StopIteration):
                        cells = next(reader)
                        yield line + reader.line_num - 1, cells
                yield line, next(csv.reader([text], delimiter=delimiter, skipinitialspace=True))

        headers = {delimiter: finder.find(split(delimiter)) for delimiter in ",\t;|"}
        self.delimiter = max(headers, key=lambda d: (headers[d].fit, len(headers[d].cells)))
        return headers[self.delimiter]

    def all_rows(self) -> Iterator[Row]:
        yield from ((line, cells) for line, cells, _ in self._records())
        if line := self._text.first_windows_line:
            detail = f"{self.name}, line {line}: not UTF-8, so read as Windows-1252."
            self.notes = [Note("assumed_encoding", detail)]

    def _records(self) -> Iterator[tuple[int, list[str], list[str]]]:
        """The line number, cells and physical lines of each record below the header."""
        held: list[str] = []

        def lines() -> Iterator[str]:
            for text in islice(self._text.lines(), self.header.line, None):
                held.append(text)
                yield text

        line = self.header.line + 1
        unclosed = "a quote opens here and is not closed, so it takes in the rows below."
        try:
            for cells in csv.reader(lines(), delimiter=self.delimiter, skipinitialspace=True):
                if len(held) > 1 and self._swallows_rows(cells, held[1:]):
                    raise FeedError(self.name, unclosed, line)
                yield line, cells, held
                line += len(held)
                held = []
        except csv.Error:
            raise FeedError(self.name, unclosed, line) from None

    def _swallows_rows(self, cells: list[str], continued: list[str]) -> bool:
        """Whether a quoted cell runs on over other rows, and not just over lines of its own."""
        full = max(len(self.header.cells) - 1, 1)
        return any(text.count(self.delimiter) == full for text in continued) and (
            len(cells) != len(self.header.cells)
            or any(cell.count(self.delimiter) >= full for cell in cells)
        )

    @cached_property
    def _widths(self) -> set[int]:
        """The header's width, and that of the rows if nearly all differ only by empty cells."""
        cells = list(self.header.cells)
        named = max(position for position, cell in enumerate(cells) if cell.strip()) + 1
        sample = [row for _, row in islice(self.rows(), 200)]
        tidy = Counter(len(r) for r in sample if len(r) >= named and not "".join(r[named:]).strip())
        return {len(cells)} | {width for width, rows in tidy.items() if rows > 0.9 * len(sample)}

    def shape_fault(self, cells: list[str]) -> str | None:
        width = len(self.header.cells)
        if len(cells) == width or (
            len(cells) in self._widths and not "".join(cells[width:]).strip()
        ):
            return None
        return f"{len(cells)} fields where the header has {width}"

    def scan(self) -> Scan | None:
        named_for_its_packing = self._text.gzipped == (self.path.suffix.lower() == ".gz")
        if not self._text.is_utf8 or not named_for_its_packing or "\\" in self.path.name:
            return None
        with suppress(UnicodeEncodeError):
            path = glob.escape(str(self.path)).encode().decode()
            if (rows := self._count_regular_rows()) is not None:
                columns = ", ".join(f"c{i}: 'varchar'" for i in range(len(self.header.cells)))
                sql = f"""
                    select * from read_csv(
                        $path, columns = {{{columns}}}, delim = $delimiter, skip = $skip,
                        compression = $compression, max_line_size = {limits.LINE_LENGTH},
                        buffer_size = 16_000_000, quote = '"', escape = '"', header = false,
                        auto_detect = false, strict_mode = true, hive_partitioning = false
                    )"""
                compression = "gzip" if self._text.gzipped else "none"
                parameters = {"path": path, "delimiter": self.delimiter, "skip": self.header.line}
                return Scan(sql, {**parameters, "compression": compression}, rows)
        return None

    def _count_regular_rows(self) -> int | None:
        """The rows below the header, if each is one line with the header's number of fields.

        DuckDB passes over blank lines and empty extra fields in silence, and numbers no lines,
        so it is trusted only with a file that has none of these, and no control characters.
        """
        rows = separators = blank_at_end = 0
        for number, block in enumerate(self._text.blocks()):
            if number == 0:
                *above, block = block.split(b"\n", self.header.line)
                irregular = any(b"\r" in row[:-1] or row.count(b'"') % 2 for row in above)
                if irregular or len(above) < self.header.line:
                    return None
            content = block.rstrip(b"\r\n")
            if content:
                counts = _count_separators(content, ord(self.delimiter))
                if counts is None or blank_at_end:
                    return None
                rows, separators = rows + counts[0] + 1, separators + counts[1]
            blank_at_end += max(block.count(b"\n", len(content)) - bool(content), 0)
        return rows if separators == rows * (len(self.header.cells) - 1) else None

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        written, last = {}, max(lines)
        for line, _, physical in self._records():
            if line in lines:
                written[line] = "".join(physical).rstrip("\r\n")
            if line >= last:
                break
        return written


def _count_separators(block: bytes, delimiter: int) -> tuple[int, int] | None:
    """The line feeds and unquoted delimiters of whole lines; None if any line is irregular."""
    import numpy as np  # which a refresh with nothing to do should not wait for

    data = np.frombuffer(block, np.uint8)
    ends, delimiters = data == _LINE_FEED, data == delimiter
    line_feeds = np.count_nonzero(ends)
    if _QUOTE in block:
        quoted = np.logical_xor.accumulate(data == _QUOTE)
        if quoted[-1] or np.any(quoted & ends):
            return None
        delimiters &= ~quoted
    fields = np.count_nonzero(delimiters)
    returns = np.count_nonzero((data[:-1] == _RETURN) & ends[1:]) if _RETURN in block else 0
    controls = line_feeds + returns + (fields if delimiter < 32 else 0)
    return (int(line_feeds), int(fields)) if np.count_nonzero(data < 32) == controls else None
