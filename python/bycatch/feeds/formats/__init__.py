"""Readers that give any supported file as rows of text with their line numbers."""

from bycatch.feeds.discover import FeedFile
from bycatch.feeds.formats.delimited import DelimitedTable
from bycatch.feeds.formats.table import Table
from bycatch.feeds.formats.typed import ExcelTable, ParquetTable, SasTable
from bycatch.feeds.headers import HeaderFinder
from bycatch.settings import FileSettings, Settings

__all__ = ["Table", "open_table"]

_READERS: dict[str, type[Table]] = {
    ".xlsx": ExcelTable,
    ".parquet": ParquetTable,
    ".sas7bdat": SasTable,
    ".xpt": SasTable,
}


def open_table(file: FeedFile, settings: Settings) -> Table:
    """Open a file and find its header."""
    finder = HeaderFinder(file.feed, settings.columns.get(file.feed.table, {}))
    options = settings.feeds.get(file.feed.table, FileSettings())
    reader = _READERS.get(file.path.suffix.lower(), DelimitedTable)
    return reader(file.path, file.name, finder, options)
