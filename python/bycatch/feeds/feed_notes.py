"""Doubts about a feed's typed rows that need no knowledge of what they mean."""

from collections.abc import Iterator, Mapping

from bycatch.database import Connection, identifier, scalar
from bycatch.feeds.schema import Feed
from bycatch.sources.cache import Cache
from bycatch.sources.copies import copies, row_hash
from bycatch.sources.interpret import ReadFile, TypedRows
from bycatch.sources.notes import Note
from bycatch.sources.outliers import is_among, outlying

# The models judge the size of an effort within its fishery and year, which is sharper.
_SLIPS_SOUGHT = ("weight", "length", "pounds")


def outlying_values(
    connection: Connection,
    feed: Feed,
    files: Mapping[int, ReadFile],
    view: str,
    digest: str,
    cache: Cache,
) -> Iterator[Note]:
    found = {name for file in files.values() for name in file.table.header.positions}
    columns = {c.name: identifier(c.name) for c in feed.columns if c.is_amount and c.name in found}
    slips = columns if feed.prefix else _SLIPS_SOUGHT
    rows, species = f"from {view} where fault is null", "species" if "species" in found else "0"
    for odd in outlying(connection, rows, columns, slips, species, cache, digest):
        column = identifier(odd.column)
        effect = ""
        if min(odd.values) > 0 and odd.low >= 0:
            share = f"sum({column}) filter ({is_among(column, odd.values)}) / sum(abs({column}))"
            effect = f" That is {scalar(connection, f'select {share} {rows}'):.0%} of its sum."
        name = files[odd.file_number].table.name
        yield Note("outlying_values", f"{name}, line {odd.line}: {odd.told}.{effect}")


def repeated_files(
    connection: Connection,
    feed: Feed,
    files: Mapping[int, ReadFile],
    typed: TypedRows,
    sha256: Mapping[str, str],
    cache: Cache,
) -> Iterator[Note]:
    """For a feed whose files add up."""
    hashed = row_hash(typed.values, {column.name: column.sql_type for column in feed.columns})
    rows = f"select file_number, {hashed} as row_hash from {typed.tables} where cells.fault is null"
    hashes = {number: sha256[file.table.name] for number, file in files.items()}
    names = {number: file.table.name for number, file in files.items()}
    total = sum(file.cells.rows for file in files.values())
    for copy in copies(connection, rows, typed.digest, hashes, cache):
        if feed.prefix:
            yield Note("index_files_repeated", copy.told(names))
        else:
            share = f"{copy.shared / total:.0%} of the rows of {feed.name} are those copies"
            yield Note("files_repeated", f"{copy.told(names)}, so {share}.")
