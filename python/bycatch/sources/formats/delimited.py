"""CSV and its relatives."""

import csv
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import filterfalse, islice
from pathlib import Path
from string import ascii_letters, digits
from typing import NamedTuple

from bycatch import limits
from bycatch.errors import FeedError
from bycatch.sources.formats.batches import FILLER, Batch
from bycatch.sources.formats.table import PADDING, Table
from bycatch.sources.formats.text import Lines, TextFile
from bycatch.sources.headers import Header, Row, find_header, match_header
from bycatch.sources.layout import Layout
from bycatch.sources.notes import Note

_DELIMITERS = ",\t;|"
_SPACES = " "  # as a delimiter, any run of spaces and tabs
_ROWS_SAMPLED = 200


class _Record(NamedTuple):
    cells: list[str]
    lines: list[str]  # more than one where a cell has line breaks


class DelimitedTable(Table):
    """Text split by whichever of comma, tab, semicolon, pipe and spaces gives the header."""

    def __init__(self, path: Path, name: str, layout: Layout, zipped: str | None = None) -> None:
        self._text = TextFile(path, name, layout, zipped)
        super().__init__(path, name, layout)

    def read_header(self) -> Header:
        csv.field_size_limit(max(csv.field_size_limit(), limits.LINE_LENGTH))
        top = list(islice(Lines(self._text), limits.ROWS_ABOVE_HEADER + _ROWS_SAMPLED))
        headers = {d: find_header(self.layout, _each_line(top, d)) for d in _DELIMITERS}
        self.delimiter = max(headers, key=lambda d: (headers[d].fit, len(headers[d].cells)))
        header = headers[self.delimiter]
        if not header.fit[0] or len(header.cells) == 1:
            spaced = find_header(self.layout, _each_line(top, _SPACES))
            is_better = spaced.fit > header.fit and bool(self.layout.columns or spaced.fit[0])
            if is_better and not re.search("[,;|]", "".join(spaced.cells)):
                self.delimiter, header = _SPACES, spaced
        if self._has_row_names(header, top[header.line :]):
            return match_header(self.layout, header.line, ["", *header.cells])
        return header

    def _has_row_names(self, header: Header, below: list[str]) -> bool:
        """R's write.table starts each row with its name, for which the header has no field."""
        rows = [cells for _, cells in _each_line(below, self.delimiter) if cells]
        wider = [cells for cells in rows if len(cells) == len(header.cells) + 1]
        names = [cells[0] for cells in wider]
        if len(wider) <= len(rows) / 2 or not any(cells[-1].strip() for cells in wider):
            return False
        is_quoted = below[0].startswith('"') and len(set(names)) == len(names)
        return is_quoted or all(cells[0] == str(n) for n, cells in enumerate(rows, start=1))

    def lines(self) -> Iterator[Row]:
        text = self._below_header()
        while (line := text.line) and (record := self._record(text)).lines:
            yield line, record.cells

    def _below_header(self) -> Lines:
        text = Lines(self._text)
        text.skip_to(self.header.line + 1)
        return text

    def _record(self, text: Lines) -> _Record:
        """The next row. It has no lines at the end of the file."""
        line, held = text.line, []

        def lines() -> Iterator[str]:
            for physical in text:
                held.append(physical)
                yield physical

        with suppress(csv.Error):
            cells = next(_split(lines(), self.delimiter), [])
            if len(held) <= 1 or not self._swallows_rows(cells, held[1:]):
                return _Record(cells, held)
        cause = "a quote opens here and is not closed, so it takes in the rows below."
        raise FeedError(self.name, cause, line)

    def _swallows_rows(self, cells: list[str], continued: list[str]) -> bool:
        """Whether a quoted cell runs on over other rows, and not just over lines of its own."""
        full = max(len(self.header.cells) - 1, 1)
        return any(text.count(self.delimiter) == full for text in continued) and (
            len(cells) != len(self.header.cells)
            or any(cell.count(self.delimiter) >= full for cell in cells)
        )

    @cached_property
    def _usual_width(self) -> int:
        """The header's width, or that of the rows if nearly all differ only by empty cells."""
        cells = list(self.header.cells)
        named = max(position for position, cell in enumerate(cells) if cell.strip()) + 1
        top = (row for _, row in islice(self.lines(), 100 * _ROWS_SAMPLED))
        sample = list(islice(filterfalse(self.is_filler, top), _ROWS_SAMPLED))
        tidy = Counter(len(r) for r in sample if len(r) >= named and not "".join(r[named:]).strip())
        return next((width for width, rows in tidy.items() if rows > 0.9 * len(sample)), len(cells))

    def shape_fault(self, cells: list[str]) -> str | None:
        width = len(self.header.cells)
        if len(cells) == width or (
            len(cells) == self._usual_width and not "".join(cells[width:]).strip()
        ):
            return None
        return f"{len(cells)} fields where the header has {width}"

    def batches(self) -> Iterator[Batch]:
        """A block of text at a time. Only its irregular lines are parsed here."""
        # It loads Arrow, which a refresh with nothing to do should not wait for.
        from bycatch.sources.formats.regular import Splitter, irregular_lines

        text, width, doubtful = self._below_header(), self._usual_width, self._doubtful_line()
        splitter = Splitter(self.delimiter, width, list(self.header.positions.values()))
        empty, filler = width - len(self.header.cells), self._row([], FILLER)
        # A count of rows, which starts with a digit, has too few fields unless the table is narrow.
        safe = (ascii_letters + (digits if width > 3 else "")).encode()
        safe = safe.replace("".join(self.header.cells).strip(PADDING).encode()[:1], b"")
        made = text.line
        while (ahead := text.ahead())[1]:
            first, (end, block) = text.line, ahead
            if not block.lstrip(f"\n {self.delimiter}".encode()):  # Excel leaves up to a million
                text.skip_to(end)
                continue
            splitter.add_other(filler, first - made)
            for offset in irregular_lines(block, self.delimiter, width, empty, doubtful, safe):
                if (line := first + offset) >= text.line:
                    splitter.add_regular(line - text.line, text.take(line))
                    splitter.add_other(self._irregular_row(self._record(text).cells))
                    splitter.add_other(filler, text.line - line - 1)
            splitter.add_regular(max(end - text.line, 0), text.take(end))
            made = text.line
            if splitter.is_full:
                yield splitter.take()
        yield splitter.take()
        if windows := self._text.first_windows_line:
            detail = f"{self.name}, line {windows}: not UTF-8, so read as Windows-1252."
            self.notes = [*self.notes, Note("assumed_encoding", detail)]

    def _doubtful_line(self) -> re.Pattern[bytes]:
        """Matches where a line may be filler, or may be split otherwise than Arrow would."""
        names = [re.escape(cell.strip(PADDING).encode()) for cell in self.header.cells[:2]]
        blank = rb'[-+= "\xc2\xa0\xef\xbb\xbf%b]' % re.escape(self.delimiter.encode())
        again = (blank + b"*").join([b"", *filter(None, names)]) if any(names) else b"(?!)"
        starts = rb"\n(?=%b*+\n|%b|\(?[\d,]++ row)" % (blank, again)
        return re.compile(starts + (rb"| [ \n]|\n(?= )" if self.delimiter == _SPACES else b""))

    def _irregular_row(self, cells: list[str]) -> list[str]:
        fault = FILLER if self.is_filler(cells) else self.shape_fault(cells)
        return self._row(self._identifying(cells) if fault else cells, fault or "")

    def _identifying(self, cells: list[str]) -> list[str]:
        """A row of the wrong width keeps only the cells that say whose row it is.

        They are counted from the end of the row that they are nearer to, which is the less likely
        to have shifted.
        """
        if not self.layout.columns:
            return cells  # only a query can tell which those are
        kept, width = self._key_positions, len(self.header.cells)
        if all(position >= width / 2 for position in kept):
            cells = cells[-width:]
        return [cell if position in kept else "" for position, cell in enumerate(cells)]

    @cached_property
    def _key_positions(self) -> set[int]:
        layout, found = self.layout, self.header.positions
        keys = (c.name for c in layout.columns if c.name in layout.key or c.kind == "serial")
        return {found[name] for name in keys if name in found}

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        written, text = {}, Lines(self._text)
        for line in sorted(lines):
            text.skip_to(line)
            written[line] = "".join(self._record(text).lines).rstrip("\n")
        return written


def _split(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    if delimiter == _SPACES:  # R writes a quote within quotes as \"
        lines = (line.replace("\t", " ").replace('\\"', '""').strip() + "\n" for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def _each_line(lines: list[str], delimiter: str) -> Iterator[Row]:
    """Line by line, so that a stray quote in a title cannot swallow the header."""
    for line, text in enumerate(lines, start=1):
        if text.count('"') % 2:  # perhaps a header with line breaks in its cells
            rest = iter(lines[line - 1 : limits.ROWS_ABOVE_HEADER])
            with suppress(csv.Error, StopIteration):
                cells = next(_split(rest, delimiter))
                yield line + "".join(cells).count("\n"), cells
        yield line, next(_split([text], delimiter))
