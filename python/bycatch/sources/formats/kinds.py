"""Which reader a file has, by the ending of its name."""

from collections.abc import Callable
from pathlib import Path

from bycatch.sources.formats.books import OLE, ZIP
from bycatch.sources.formats.delimited import DelimitedTable
from bycatch.sources.formats.parquet import ParquetTable
from bycatch.sources.formats.r_data import open_r_data
from bycatch.sources.formats.sas import SasTable
from bycatch.sources.formats.table import Table
from bycatch.sources.formats.workbook import WorkbookTable
from bycatch.sources.layout import Layout

TEXT = (".csv", ".tsv", ".txt", ".tab", ".psv", ".dat")
_GZIPPED = tuple(f"{text}.gz" for text in TEXT)
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods")
R_FILES = (".rds", ".rda", ".rdata")
COLLECTIONS = (*_WORKBOOKS, *R_FILES, ".zip")  # which may hold several tables
_READERS: dict[str, Callable[[Path, str, Layout], Table]] = {
    **dict.fromkeys(_WORKBOOKS, WorkbookTable),
    **dict.fromkeys(R_FILES, open_r_data),
    ".parquet": ParquetTable,
    ".sas7bdat": SasTable,
    ".xpt": SasTable,
}
NOT_PLAIN_TEXT = (*_GZIPPED, *_READERS)
READABLE = (*TEXT, *NOT_PLAIN_TEXT, *(f"{text}.zip" for text in TEXT), ".zip")


def open_file(path: Path, name: str, layout: Layout) -> Table:
    """Any but a zip."""
    reader = _READERS.get(path.suffix.lower(), DelimitedTable)
    if path.suffix.lower() == ".xls":
        with path.open("rb") as file:
            if file.read(4) not in (OLE, ZIP):  # web sites give text that name
                reader = DelimitedTable
    return reader(path, name, layout)
