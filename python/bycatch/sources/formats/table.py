"""What every reader offers."""

import csv
import io
import re
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from bycatch.sources.headers import Header, HeaderFinder, Row
from bycatch.sources.layout import Layout
from bycatch.sources.notes import Note

PADDING = " \t\r\n\0\x1a\u00a0\ufeff"  # with what fixed-width and DOS exports leave
UNDERLINE = "-="
_ROW_COUNT = re.compile(r"[\d,]+ rows? selected\.")


@dataclass(frozen=True)
class Scan:
    """A query by which DuckDB reads the rows itself, as text columns c0, c1, …"""

    sql: str
    parameters: dict[str, object]
    rows: int  # counted without DuckDB's reader; they are on consecutive lines below the header


class Table(ABC):
    """A file that has been opened far enough to know its header."""

    delimiter = ","

    def __init__(self, path: Path, name: str, layout: Layout) -> None:
        self.path, self.name, self.options = path, name, layout.options
        finder = HeaderFinder(layout)
        self.notes: list[Note] = []
        self.header = self.find_header(finder)
        finder.check(name, self.header)

    def find_header(self, finder: HeaderFinder) -> Header:
        return finder.find(self.all_rows())

    @abstractmethod
    def all_rows(self) -> Iterator[Row]:
        """Every row, from the top of the file."""

    def rows(self) -> Iterator[Row]:
        """The rows below the header, less blank ones and what SQL*Plus puts around its pages."""
        header = [cell.strip() for cell in self.header.cells]
        for line, cells in self.all_rows():
            if line > self.header.line and (text := "".join(cells).strip(PADDING + UNDERLINE)):
                is_header = cells[0].strip() == header[0] and list(map(str.strip, cells)) == header
                if not (is_header or _ROW_COUNT.fullmatch(text)):
                    yield line, cells

    def shape_fault(self, cells: list[str]) -> str | None:
        """Why these cells cannot be matched to the header's, if they cannot."""
        return None

    def scan(self) -> Scan | None:
        """A fast way to the same rows, if the file is regular enough to have one."""
        return None

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        """The rows that start on these lines, as text."""
        written, last = {}, max(lines)
        for line, cells in self.all_rows():
            if line in lines:
                text = io.StringIO()
                csv.writer(text, lineterminator="").writerow(cells)
                written[line] = text.getvalue()
            if line >= last:
                break
        return written
