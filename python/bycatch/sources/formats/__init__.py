"""Readers that give any supported file as rows of text with their line numbers."""

from pathlib import Path

from bycatch.sources.formats.archive import Opener, open_archive
from bycatch.sources.formats.books import OLE, ZIP
from bycatch.sources.formats.delimited import DelimitedTable
from bycatch.sources.formats.parquet import ParquetTable
from bycatch.sources.formats.r_data import open_r_data
from bycatch.sources.formats.sas import SasTable
from bycatch.sources.formats.table import Table
from bycatch.sources.formats.workbook import WorkbookTable
from bycatch.sources.layout import Layout

__all__ = ["COLLECTIONS", "READABLE", "R_FILES", "Table", "open_table"]

_TEXT = (".csv", ".tsv", ".txt", ".tab", ".psv", ".dat")
_GZIPPED = tuple(f"{text}.gz" for text in _TEXT)
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
R_FILES = (".rds", ".rda", ".rdata")
COLLECTIONS = (*_WORKBOOKS, *R_FILES, ".zip")  # which may hold several tables
_READERS: dict[str, Opener] = {
    **dict.fromkeys(_WORKBOOKS, WorkbookTable),
    **dict.fromkeys(R_FILES, open_r_data),
    ".parquet": ParquetTable,
    ".sas7bdat": SasTable,
    ".xpt": SasTable,
}
READABLE = (*_TEXT, *_GZIPPED, *(f"{text}.zip" for text in _TEXT), ".zip", *_READERS)


def open_table(path: Path, name: str, layout: Layout) -> Table:
    """Open a file and find its header."""
    if path.suffix.lower() == ".zip":
        return open_archive(path, name, layout, _TEXT, (*_GZIPPED, *_READERS), open_table)
    reader = _READERS.get(path.suffix.lower(), DelimitedTable)
    if path.suffix.lower() == ".xls":
        with path.open("rb") as file:
            if file.read(4) not in (OLE, ZIP):  # web sites give text that name
                reader = DelimitedTable
    return reader(path, name, layout)
