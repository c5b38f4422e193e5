"""Readers that give any supported file as rows of text with their line numbers."""

from pathlib import Path

from bycatch.sources.formats.books import OLE, ZIP
from bycatch.sources.formats.delimited import DelimitedTable
from bycatch.sources.formats.parquet import ParquetTable
from bycatch.sources.formats.sas import SasTable
from bycatch.sources.formats.table import Table
from bycatch.sources.formats.workbook import WorkbookTable
from bycatch.sources.layout import Layout

__all__ = ["READABLE", "WORKBOOKS", "Table", "open_table"]

_TEXT = (".csv", ".tsv", ".txt", ".tab", ".psv", ".dat")
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
_READERS: dict[str, type[Table]] = {
    **dict.fromkeys(WORKBOOKS, WorkbookTable),
    ".parquet": ParquetTable,
    ".sas7bdat": SasTable,
    ".xpt": SasTable,
}
READABLE = (
    *(text + packing for text in _TEXT for packing in ("", ".gz", ".zip")),
    ".zip",
    *_READERS,
)


def open_table(path: Path, name: str, layout: Layout) -> Table:
    """Open a file and find its header."""
    reader = _READERS.get(path.suffix.lower(), DelimitedTable)
    if path.suffix.lower() == ".xls":
        with path.open("rb") as file:
            if file.read(4) not in (OLE, ZIP):  # web sites give text that name
                reader = DelimitedTable
    return reader(path, name, layout)
