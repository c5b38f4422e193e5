"""The sheets of .xlsx, .ods and .xls files, as rows of values.

Calamine reads the first two, over ten times as fast as openpyxl. It gives an error as an empty cell
and believes a formula's stored value, so `book_xml` looks for those. In .xls, xlrd tells all.
"""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from bycatch import limits
from bycatch.errors import FeedError
from bycatch.sources.formats.book_xml import EPOCHS, Merge, OdsXml, XlsxXml

OLE, ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"


class Sheet(NamedTuple):
    rows: Iterable[list[object]]  # from A1
    merged: Sequence[Merge]


class Book(Protocol):
    sheets: Mapping[str, bool]  # whether each is visible
    epoch: date

    def sheet(self, name: str, exact: bool = False) -> Sheet:
        """Unless `exact`, errors and uncalculated formulas may be empty or 0."""


@contextmanager
def open_book(path: Path, name: str) -> Iterator[Book]:
    """By its content, whatever its name says."""
    with path.open("rb") as file:
        if file.read(4) == OLE:
            content = path.read_bytes()
            if "EncryptedPackage".encode("utf-16-le") in content:
                raise FeedError(name, "it has a password. Save a copy without one.")
            yield _OldBook(content)
            return
        with zipfile.ZipFile(file) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
            limits.check_unpacked_size(name, path.stat().st_size, unpacked)
            yield _ZippedBook(path, name, archive)


class _ZippedBook:
    def __init__(self, path: Path, name: str, archive: zipfile.ZipFile) -> None:
        import python_calamine as calamine

        self._name = name
        self._xml = OdsXml(archive) if "content.xml" in archive.namelist() else XlsxXml(archive)
        self._book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes()))
        self.epoch = self._xml.epoch
        self.sheets: Mapping[str, bool] = {
            sheet.name: sheet.visible == calamine.SheetVisibleEnum.Visible
            for sheet in self._book.sheets_metadata
            if sheet.typ == calamine.SheetTypeEnum.WorkSheet
        }

    def sheet(self, name: str, exact: bool = False) -> Sheet:
        found = self._xml.inspect(name, exact)
        if found.height * found.width > limits.SHEET_CELLS:
            raise FeedError(
                self._name,
                f"the sheet {name} has cells as far as row {found.height:,} and column "
                f"{found.width:,}, which is over the limit of {limits.SHEET_CELLS:,} cells. "
                "Delete any stray ones, or save it as CSV.",
            )
        cells = self._book.get_sheet_by_name(name)

        def rows() -> Iterator[list[object]]:
            read: Iterator[Sequence[object]] = cells.iter_rows() if cells.start else iter(())
            left = [""] * cells.start[1] if cells.start else []
            height = max(cells.end[0] if cells.end else -1, *found.texts, -1) + 1
            for number in range(height):
                values = [*left, *next(read, ())]
                for column, text in found.texts.get(number, {}).items():
                    values += [""] * (column + 1 - len(values))
                    values[column] = text
                yield values

        return Sheet(rows(), found.merged)


class _OldBook:
    def __init__(self, content: bytes) -> None:
        import xlrd

        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, logfile=io.StringIO()
        )
        self.epoch = EPOCHS[bool(self._book.datemode)]
        self.sheets: Mapping[str, bool] = {s.name: not s.visibility for s in self._book.sheets()}

    def sheet(self, name: str, exact: bool = False) -> Sheet:
        import xlrd

        def value(cell: Any) -> object:
            if cell.ctype == xlrd.XL_CELL_ERROR:
                return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
            if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_900_000:
                moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
                is_day = cell.value.is_integer()
                return moment.time() if cell.value < 1 else moment.date() if is_day else moment
            return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

        sheet = self._book.sheet_by_name(name)
        merged = [
            Merge(top, left, end - 1, right - 1) for top, end, left, right in sheet.merged_cells
        ]
        return Sheet((list(map(value, row)) for row in sheet.get_rows()), merged)
