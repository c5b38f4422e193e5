"""Readers that give any supported file as rows of text with their line numbers."""

from pathlib import Path

from bycatch.sources.formats.delimited import DelimitedTable
from bycatch.sources.formats.table import Table
from bycatch.sources.formats.typed import ExcelTable, ParquetTable, SasTable
from bycatch.sources.layout import Layout

__all__ = ["Table", "open_table"]

_READERS: dict[str, type[Table]] = {
    ".xlsx": ExcelTable,
    ".parquet": ParquetTable,
    ".sas7bdat": SasTable,
    ".xpt": SasTable,
}


def open_table(path: Path, name: str, layout: Layout) -> Table:
    """Open a file and find its header."""
    return _READERS.get(path.suffix.lower(), DelimitedTable)(path, name, layout)
