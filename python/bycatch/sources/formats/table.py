"""What every reader offers."""

import csv
import io
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from pathlib import Path
from types import MappingProxyType
from typing import Self

from bycatch.sources.formats.batches import FILLER, Batch, as_batches
from bycatch.sources.headers import Header, Row, check_header
from bycatch.sources.layout import Layout
from bycatch.sources.notes import Note

EXCEL_EPOCH = date(1899, 12, 30)
PADDING = " \t\r\n\0\x1a\u00a0\ufeff"  # with what fixed-width and DOS exports leave
# As SQL*Plus, psql and SQL Server's tools end a listing.
ROW_COUNT = r"[\d,]+ rows? selected\.|\([\d,]+ row(?:s|\(s\))?(?: affected)?\)"


class Table(ABC):
    """A file that has been opened far enough to know its header."""

    delimiter = ","
    epoch: date | None = EXCEL_EPOCH  # from which a date that is a number counts its days
    member = ""  # its name in a file that may hold several tables
    own_types: Mapping[int, str] = MappingProxyType({})  # by position: boolean or interval

    def __init__(self, path: Path, name: str, layout: Layout) -> None:
        self.path, self.name, self.layout, self.options = path, name, layout, layout.options
        self.notes: list[Note] = []
        self.header = self.read_header()
        check_header(layout, name, self.header)

    def named(self, member: str) -> Self:
        self.member = member
        return self

    @abstractmethod
    def read_header(self) -> Header: ...

    @abstractmethod
    def lines(self) -> Iterator[Row]:
        """Everything below the header."""

    def rows(self) -> Iterator[Row]:
        return (row for row in self.lines() if not self.is_filler(row[1]))

    def is_filler(self, cells: list[str]) -> bool:
        """Whether a row is blank, or what a database's client puts around its pages."""
        text, header = "".join(cells).strip(PADDING + "-=+"), self.header.cells
        if not text or re.fullmatch(ROW_COUNT, text):
            return True
        named = [cell.strip(PADDING) for cell in cells[:1]] == [header[0].strip(PADDING)]
        return named and [c.strip(PADDING) for c in cells] == [c.strip(PADDING) for c in header]

    def shape_fault(self, cells: list[str]) -> str | None:
        """Why these cells cannot be matched to the header's, if they cannot."""
        return None

    def batches(self) -> Iterator[Batch]:
        """A row for each line below the header: its fault, then the cells at `header.positions`."""
        rows = (self._row(cells, FILLER * self.is_filler(cells)) for _, cells in self.lines())
        return as_batches(rows, ["fault", *map(str, self.header.positions.values())])

    def _row(self, cells: list[str], fault: str) -> list[str]:
        """As `batches` has it."""
        found = 0 if fault == FILLER else len(cells)
        positions = self.header.positions.values()
        return [fault, *(cells[at].strip(PADDING) if at < found else "" for at in positions)]

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        """The rows that start on these lines, as text."""
        written, last = {}, max(lines)
        for line, cells in self.lines():
            if line in lines:
                written[line] = as_csv(cells)
            if line >= last:
                break
        return written


def as_csv(cells: Collection[str | None]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="").writerow(cells)
    return text.getvalue()
