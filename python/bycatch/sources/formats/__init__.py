"""Readers that give any supported file as rows of text with their line numbers."""

from pathlib import Path

from bycatch.sources.formats.archive import open_archive
from bycatch.sources.formats.kinds import COLLECTIONS, R_FILES, READABLE, open_file
from bycatch.sources.formats.table import Table
from bycatch.sources.layout import Layout

__all__ = ["COLLECTIONS", "READABLE", "R_FILES", "Table", "open_table"]


def open_table(path: Path, name: str, layout: Layout) -> Table:
    """Open a file and find its header."""
    if path.suffix.lower() == ".zip":
        return open_archive(path, name, layout)
    return open_file(path, name, layout)
