"""Load a workspace's feeds, lookups and settings into the schema `raw`."""

import json
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path

from bycatch.database import Connection, identifier, insert_rows, scalar
from bycatch.errors import BycatchError, FeedError
from bycatch.feeds import schema
from bycatch.feeds.discover import FeedFile
from bycatch.feeds.feed_notes import check_headers, file_notes, outlying_values, repeated_files
from bycatch.feeds.file_order import out_of_order
from bycatch.feeds.indices.columns import LoadedFeed
from bycatch.feeds.indices.feeds import as_found
from bycatch.feeds.indices.rows import gather_index_rows
from bycatch.feeds.inputs import Inputs
from bycatch.feeds.queries.sandbox import Sandbox, open_sandbox
from bycatch.feeds.queries.table import QueryTable, run_query
from bycatch.feeds.queries.unpivoted import respell
from bycatch.feeds.recipes import recipe_for
from bycatch.feeds.resent import without_replaced
from bycatch.feeds.schema import Feed
from bycatch.feeds.tailor import with_cv_as_found
from bycatch.sources.cache import Cache, digest
from bycatch.sources.cells import FileCells, copy_cells
from bycatch.sources.formats import Table, open_table
from bycatch.sources.headers import MissingColumnsError
from bycatch.sources.interpret import TypedRows, surveyed, typed_rows
from bycatch.sources.notes import Note

_TABLES = """
    create schema if not exists raw;
    create table raw.feed_files (
        file_number integer, folder varchar, feed varchar, file varchar, sha256 varchar,
        columns_found json, rows_read bigint, rows_current bigint
    );
    create table raw.faults (file_number integer, line bigint, reason varchar);
    create table raw.files_out_of_order (earlier varchar, later varchar);
    create table raw.notes (check_name varchar, detail varchar);
    create table raw.settings (workspace json, settings json, fishery_defaults json);
"""
_NO_ORIGINS = """
    select 0 as file_number, 0::bigint as line, '' as origin_file, 0::bigint as origin_line,
        '' as row_text
    limit 0"""


def load(
    connection: Connection,
    inputs: Inputs,
    folder: Path,
    progress: Callable[[str], None],
    cache: Cache | None = None,
) -> dict[str, str]:
    """Fill the schema `raw`. A file that cannot be used stops the load; a bad row does not.

    Each feed becomes a view of files that are written to `folder`, and lasts as long as they do.
    Returns a digest of each view's rows, by its name.
    """
    cache = cache or Cache()
    _check_feeds_present(inputs)
    folder.mkdir(parents=True, exist_ok=True)
    connection.execute(_TABLES)
    notes = list(inputs.notes)
    with ExitStack() as stack:
        sandbox = None
        if inputs.sources:
            limit = inputs.settings.memory_limit
            sandbox = stack.enter_context(
                open_sandbox(
                    inputs.sources, folder / "sources", limit, progress, cache, inputs.hashes
                )
            )
        numbered = _numbered(inputs)
        tables = {n: _open(file, sandbox, progress) for n, file in numbered.items()}
        if sandbox:
            notes += _record_sources(connection, inputs, sandbox, max(tables) + 1)
    queries = {n: table for n, table in tables.items() if isinstance(table, QueryTable)}
    origins = " union all ".join(table.origins(n) for n, table in queries.items())
    connection.execute(f"create view raw.origins as {origins or _NO_ORIGINS}")

    digests = {"raw.origins": digest([(n, table.cells.digest) for n, table in queries.items()])}
    unpivoting = {table.layout.name for table in queries.values() if table.unpivoted}
    index_feeds = {}
    views: dict[str, Feed] = {}
    for feed in sorted(inputs.feeds, key=lambda feed: feed.name in unpivoting):  # see `respell`
        of_feed = {n: table for n, table in tables.items() if numbered[n].feed is feed}
        if of_feed:
            progress(f"Loading {feed.folder}/{feed.name}")
        if feed.prefix:
            feed = as_found(feed, of_feed.values())
            index_feeds[feed.name] = LoadedFeed(feed, of_feed)
        elif feed.name == schema.REPORTED_DISCARDS.name:
            feed, unread = with_cv_as_found(feed, of_feed.values())
            notes += unread
        notes += check_headers(feed, of_feed)
        typed = _load_feed(connection, inputs, feed, of_feed, folder, cache, views)
        views[identifier("raw", feed.prefix + feed.table)] = feed
        notes += typed.notes
        view, of_rows = f"raw.{feed.prefix}{feed.table}", digest(typed.digest, feed)
        # A feed of one file has sent nothing twice.
        digests |= {view: of_rows, f"{view}_resent": of_rows if len(of_feed) > 1 else digest(feed)}
    if not scalar(connection, "select sum(rows_read) from raw.feed_files where folder = 'feeds'"):
        raise BycatchError(f"The feeds in {inputs.workspace.feeds} have no rows yet.")

    gather_index_rows(connection, inputs.settings.indices, index_feeds)
    insert_rows(connection, "raw.notes", notes)
    settings = inputs.settings.model_dump_json(), inputs.settings.fishery_defaults.model_dump_json()
    insert_rows(connection, "raw.settings", [(json.dumps(str(inputs.workspace.root)), *settings)])
    return digests


def _numbered(inputs: Inputs) -> dict[int, FeedFile]:
    """Each feed's files count from a round number, so that a new file renumbers no other feed's."""
    numbered: dict[int, FeedFile] = {}
    for _, files in groupby(inputs.files, lambda file: (file.feed.folder, file.feed.name)):
        numbered.update(enumerate(files, start=max(numbered, default=-1) // 1000 * 1000 + 1001))
    return numbered


def _load_feed(
    connection: Connection,
    inputs: Inputs,
    feed: Feed,
    tables: Mapping[int, Table],
    folder: Path,
    cache: Cache,
    views: Mapping[str, Feed],
) -> TypedRows:
    """Make the feed's view, and record its files."""

    def cells_of(number: int, table: Table) -> FileCells:
        if isinstance(table, QueryTable):
            return table.cells
        path = folder / f"{number}.parquet"
        return copy_cells(connection, table, path, cache, inputs.hashes[table.name])

    copies = {number: (table, cells_of(number, table)) for number, table in tables.items()}
    files = surveyed(connection, copies, feed.columns, cache)
    view, store = (identifier("raw", feed.prefix + feed.table + end) for end in ("", "_readings"))
    typed = typed_rows(connection, feed.columns, files, store)
    typed.notes += file_notes(feed, files)
    for table in tables.values():
        if isinstance(table, QueryTable) and table.unpivoted:
            respell(connection, feed, typed, table.unpivoted, views)
    if len(files) > 1 and (not feed.key or feed.options.files == "add") and feed.folder == "feeds":
        typed.notes += repeated_files(connection, feed, files, typed, inputs.hashes, cache)
    more = "".join(f", {sql} as {name}" for name, sql in feed.derived.items())
    rows, lost = f"select *{more} from ({typed.query})", dict[int, int]()
    if feed.key:
        replaces = len(files) > 1 and feed.options.files != "add"
        path = folder / f"{feed.table}.replaced.parquet"
        key = digest(typed.digest, feed) if replaces else None
        rows, lost = without_replaced(connection, feed, rows, key, cache, path)
        names = (table.name for table in tables.values())
        insert_rows(connection, "raw.files_out_of_order", out_of_order(names))
    connection.execute(f"create view {view} as {rows}")
    # A query's sources may have shown the same, with their own lines.
    if feed.folder == "feeds" and all(note.check != "outlying_values" for note in typed.notes):
        key = digest(typed.digest, feed)
        typed.notes += outlying_values(connection, feed, files, view, key, cache)
    if files and not feed.key:  # the models judge the rows of the discard feeds
        faults = f"select file_number, line, fault from {view} where fault is not null"
        connection.execute(f"insert into raw.faults {faults}")
    sizes = (
        (
            *(number, feed.folder, feed.name, table.name, inputs.hashes[table.name]),
            *(json.dumps(list(table.header.positions)), cells.rows),
            cells.rows - lost.get(number, 0),
        )
        for number, (table, cells, _) in files.items()
    )
    insert_rows(connection, "raw.feed_files", sizes)
    return typed


def _open(file: FeedFile, sandbox: Sandbox | None, progress: Callable[[str], None]) -> Table:
    if sandbox and file.is_query:
        progress(f"Running {file.name}")
        return run_query(file.path, file.name, file.feed, sandbox)
    try:
        return open_table(file.path, file.name, file.feed)
    except MissingColumnsError as error:
        error.args = (f"{error}{recipe_for(error.header)}",)
        raise


def _record_sources(
    connection: Connection, inputs: Inputs, sandbox: Sandbox, first_number: int
) -> list[Note]:
    """A source's rows all count as used. A rejected one counts in the feed that has it."""
    rows = [
        ("sources", typed.source.label, table.name, inputs.hashes[table.name], "[]", cells.rows)
        for typed in sandbox.sources.values()
        for table, cells, _ in typed.files.values()
    ]
    numbered = ((number, *row, row[-1]) for number, row in enumerate(rows, start=first_number))
    insert_rows(connection, "raw.feed_files", numbered)
    return list(sandbox.notes())


def _check_feeds_present(inputs: Inputs) -> None:
    present = {file.feed.name for file in inputs.files if file.feed.folder == "feeds"}
    if not present:
        raise BycatchError(
            f"No feeds in {inputs.workspace.feeds}. `bycatch init` writes empty ones to fill."
        )
    needs = [
        [schema.OBSERVER_SETS],
        [schema.OBSERVER_CATCH],
        [schema.LOGBOOK, schema.ANNUAL_EFFORT],
    ]
    unmet = [need for need in needs if not any(feed.name in present for feed in need)]
    if unmet and len(unmet) < len(needs):
        unread = "".join(f"\n{note.detail}" for note in inputs.notes)
        raise FeedError(
            " and ".join(f"feeds/{need[0].name}.csv" for need in unmet),
            "missing. Discard estimates need observer_sets, observer_catch, "
            f"and logbook or annual_effort.{unread}",
        )
