"""Doubts about a feed's files, headers and typed rows that need no knowledge of what they mean."""

from collections.abc import Collection, Iterator, Mapping

from bycatch.database import Connection, identifier, scalar
from bycatch.errors import FeedError, suggestion
from bycatch.feeds.discover import is_placeholder
from bycatch.feeds.loaded import LoadedFeed
from bycatch.feeds.schema import Feed
from bycatch.sources.cache import Cache
from bycatch.sources.copies import copies, row_hash
from bycatch.sources.formats import Table
from bycatch.sources.headers import header_key
from bycatch.sources.notes import Note
from bycatch.sources.outliers import is_among, outlying

# The models judge the size of an effort within its fishery and year, which is sharper.
_SLIPS_SOUGHT = ("weight", "length", "pounds")


def doubts(
    connection: Connection, loaded: LoadedFeed, sha256: Mapping[str, str], cache: Cache
) -> list[Note]:
    feed, notes = loaded.feed, [*loaded.typed.notes, *_file_notes(loaded)]
    if feed.folder == "feeds":
        if len(loaded.files) > 1 and (not feed.key or feed.options.files == "add"):
            notes += _repeated_files(connection, loaded, sha256, cache)
        # A query's sources may have shown the same, with their own lines.
        if all(note.check != "outlying_values" for note in notes):
            notes += _outlying_values(connection, loaded, cache)
    return notes


def _outlying_values(connection: Connection, loaded: LoadedFeed, cache: Cache) -> Iterator[Note]:
    feed, tables = loaded.feed, loaded.tables
    found = {name for table in tables.values() for name in table.header.positions}
    columns = {c.name: identifier(c.name) for c in feed.columns if c.is_amount and c.name in found}
    slips = columns if feed.is_of_index else _SLIPS_SOUGHT
    rows, species = loaded.good_rows, "species" if "species" in found else "0"
    for odd in outlying(connection, rows, columns, slips, species, cache, loaded.digest):
        column = identifier(odd.column)
        effect = ""
        if min(odd.values) > 0 and odd.low >= 0:
            share = f"sum({column}) filter ({is_among(column, odd.values)}) / sum(abs({column}))"
            effect = f" That is {scalar(connection, f'select {share} {rows}'):.0%} of its sum."
        name = tables[odd.file_number].name
        yield Note("outlying_values", f"{name}, line {odd.line}: {odd.told}.{effect}")


def _repeated_files(
    connection: Connection, loaded: LoadedFeed, sha256: Mapping[str, str], cache: Cache
) -> Iterator[Note]:
    """For a feed whose files add up."""
    feed, files, typed = loaded.feed, loaded.files, loaded.typed
    hashed = row_hash(typed.values, {column.name: column.sql_type for column in feed.columns})
    rows = f"select file_number, {hashed} as row_hash {typed.well_formed}"
    hashes = {number: sha256[file.table.name] for number, file in files.items()}
    names = {number: file.table.name for number, file in files.items()}
    total = sum(file.rows for file in files.values())
    for copy in copies(connection, rows, typed.digest, hashes, cache):
        if feed.is_of_index:
            yield Note("index_files_repeated", copy.told(names))
        else:
            share = f"{copy.shared / total:.0%} of the rows of {feed.name} are those copies"
            yield Note("files_repeated", f"{copy.told(names)}, so {share}.")


def check_headers(feed: Feed, tables: Collection[Table]) -> Iterator[Note]:
    """Make sure that no optional column is passed over because of its name."""
    headers = {header_key(cell) for table in tables for cell in table.header.cells}
    for column, header in feed.renamed.items():
        if tables and header_key(header) not in headers:
            first = next(iter(tables))
            cause = f"no column {header}, which `columns:` in bycatch.yml gives for {column}."
            raise FeedError(first.name, cause, first.header.line or None)
    found = {name for table in tables for name in table.header.positions}
    for table in tables:
        unused = table.header.unused
        for absent in (c for c in feed.columns if c.name not in table.header.positions):
            effect = f", so it is {absent.default} on every row" if absent.default else ""
            detail = f"{table.name} has no {absent.name}{effect}."
            if absent.name == "count" and absent.default and "weight" in map(header_key, unused):
                hint = "Its weight is read only with a catch_unit, such as kg, in bycatch.yml."
                yield Note("absent_columns", f"{detail} {hint}")
            elif unused and (absent.default or suggestion(absent.name, map(str.lower, unused))):
                yield Note("absent_columns", f"{detail} Not read: {', '.join(unused[:12])}.")
            elif absent.default and absent.name in found:
                yield Note("absent_columns", f"{detail} Other files of this feed have it.")


def _file_notes(loaded: LoadedFeed) -> Iterator[Note]:
    feed, files = loaded.feed, loaded.files
    others = any(file.rows for file in files.values())
    for file in files.values():
        table = file.table
        yield from table.notes
        is_meant = feed.folder == "lookups" or is_placeholder(table.path, feed)
        if not file.rows and (others or not is_meant):
            empty = "a header and no rows" if table.header.line else "no row in its result"
            beside = f", while other files of {feed.name} have some" if others else ""
            yield Note("empty_files", f"{table.name} has {empty}{beside}.")
