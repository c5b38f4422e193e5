"""Files whose cells have types of their own: Excel, Parquet and SAS."""

import glob
import re
import warnings
import zipfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import closing, contextmanager
from decimal import Decimal
from typing import Any

import duckdb

from bycatch import limits
from bycatch.database import connect
from bycatch.errors import BycatchError, FeedError, suggestion
from bycatch.sources.formats.table import Scan, Table
from bycatch.sources.headers import Header, HeaderFinder, Row

_BATCH = 100_000


class TypedTable(Table):
    """Writes typed cells as text that can be read in one way only."""

    def _as_text(self, values: Iterable[object]) -> list[str]:
        cells = []
        for position, value in enumerate(values):
            if isinstance(value, float | Decimal):
                number = float(value)
                value = int(value) if number.is_integer() else repr(number)
                if position in self._numeric and re.fullmatch(r"-?\d+\.\d+", str(value)):
                    value = f"{value}e0"  # so that no decimal mark applies: 1.234 is not 1234
            cells.append("" if value is None else str(value))
        return cells

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        written = super().as_written(lines)
        return {line: re.sub(r"(\.\d+)e0\b", r"\1", text) for line, text in written.items()}

    def find_header(self, finder: HeaderFinder) -> Header:
        self._numeric: set[int | None] = set()
        header = self._find_header(finder)
        numeric = [c.name for c in finder.layout.columns if c.kind in ("whole", "number")]
        self._numeric = {header.positions.get(name) for name in numeric}
        return header

    def _find_header(self, finder: HeaderFinder) -> Header:
        return finder.find([next(self.all_rows())])

    @contextmanager
    def _reading(self, kind: str) -> Iterator[None]:
        """These libraries raise errors of many types on a damaged file."""
        try:
            yield
        except BycatchError:
            raise
        except Exception as error:
            cause = str(error).partition("\n")[0][:200]
            raise FeedError(self.name, f"cannot be read as {kind} ({cause}).") from None


class ExcelTable(TypedTable):
    """The one sheet that has the feed's header. Lines are the sheet's row numbers."""

    def _find_header(self, finder: HeaderFinder) -> Header:
        with self._reading("an Excel workbook"), zipfile.ZipFile(self.path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_unpacked_size(self.name, self.path.stat().st_size, unpacked)
        with self._workbook() as book:
            sheets = {sheet.title: sheet for sheet in book.worksheets}
            if chosen := self.options.sheet:
                if chosen not in sheets:
                    raise FeedError(self.name, f"no sheet '{chosen}'.{suggestion(chosen, sheets)}")
                sheets = {chosen: sheets[chosen]}
            headers = {title: finder.find(self._rows_of(sheet)) for title, sheet in sheets.items()}
            self._sheet = max(headers, key=lambda title: headers[title].fit)
        fitting = [title for title, header in headers.items() if not header.missing]
        if len(fitting) > 1:
            raise FeedError(
                self.name,
                f"the sheets {', '.join(fitting)} all look like this feed. Name one with "
                f"`feeds: {{{finder.layout.name}: {{sheet: NAME}}}}` in bycatch.yml.",
            )
        return headers[self._sheet]

    def all_rows(self) -> Iterator[Row]:
        with self._workbook() as values, self._workbook(formulas=True) as formulas:
            typed = formulas[self._sheet].iter_rows(values_only=True)
            formulas[self._sheet].reset_dimensions()
            for (line, cells), row in zip(self._rows_of(values[self._sheet]), typed, strict=False):
                # A formula that was never calculated has no value, and must not pass for empty.
                for position, content in enumerate(row[: len(cells)]):
                    if content is not None and cells[position] == "":
                        cells[position] = str(content)
                yield line, cells + [""] * (len(self.header.cells) - len(cells))

    def _rows_of(self, sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # some programs store a wrong size
        for line, row in enumerate(sheet.iter_rows(), start=1):
            # A formula whose result is the empty string is stored as text without a value.
            values = (" " if c.value is None and c.data_type == "str" else c.value for c in row)
            yield line, self._as_text(values)

    @contextmanager
    def _workbook(self, formulas: bool = False) -> Iterator[Any]:
        import openpyxl

        with self._reading("an Excel workbook"), self.path.open("rb") as file:
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles that it drops
            book = openpyxl.load_workbook(file, read_only=True, data_only=not formulas)
            with closing(book):
                yield book


class ParquetTable(TypedTable):
    """Lines count as in a CSV export: the header is line 1."""

    _SOURCE = "read_parquet($path, hive_partitioning = false)"

    @contextmanager
    def _query(self, columns: str) -> Iterator[duckdb.DuckDBPyConnection]:
        with self._reading("Parquet"), connect() as connection:
            yield connection.execute(f"select {columns} from {self._SOURCE}", self._parameters)

    @property
    def _parameters(self) -> dict[str, object]:
        return {"path": glob.escape(str(self.path))}

    def _find_header(self, finder: HeaderFinder) -> Header:
        with self._reading("Parquet"), connect() as connection:
            described = connection.execute(f"describe from {self._SOURCE}", self._parameters)
            self._types = {name: kind for name, kind, *_ in described.fetchall()}
        return finder.find([(1, list(self._types))])

    def all_rows(self) -> Iterator[Row]:
        yield 1, list(self._types)
        line = 1
        with self._query("*") as result:
            while batch := result.fetchmany(_BATCH):
                for values in batch:
                    line += 1
                    yield line, self._as_text(values)

    def scan(self) -> Scan | None:
        cells = []
        for position, kind in enumerate(self._types.values()):
            text = f"#{position + 1}::varchar"
            if kind.startswith(("DOUBLE", "FLOAT", "DECIMAL")):
                text = rf"regexp_replace({text}, '\.0+$', '')"
                if position in self._numeric:
                    text = rf"regexp_replace({text}, '(\.\d+)$', '\1e0')"
            cells.append(f"{text} as c{position}")
        with self._query("count(*)") as result:
            ((rows,),) = result.fetchall()
        return Scan(f"select {', '.join(cells)} from {self._SOURCE}", self._parameters, rows)


class SasTable(TypedTable):
    """A SAS data set or transport file. Lines count as in a CSV export: the header is line 1."""

    def all_rows(self) -> Iterator[Row]:
        try:
            import pyreadstat
        except ImportError:
            cause = "SAS files need the `sas` extra: run `pip install pyreadstat`."
            raise FeedError(self.name, cause) from None
        is_transport = self.path.suffix.lower() == ".xpt"
        read = pyreadstat.read_xport if is_transport else pyreadstat.read_sas7bdat
        with self._reading("a SAS file"):
            yield 1, list(read(str(self.path), metadataonly=True)[1].column_names)
            columns, _ = read(str(self.path), encoding=self.options.encoding, output_format="dict")
        for line, values in enumerate(zip(*columns.values(), strict=True), start=2):
            # SAS has no NaN of its own: the reader's NaN is SAS's missing value.
            yield line, self._as_text(value if value == value else None for value in values)
