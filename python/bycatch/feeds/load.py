"""Load a workspace's feeds, lookups and settings into the schema `raw`."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from bycatch.database import Connection, identifier, insert_rows, scalar
from bycatch.errors import BycatchError, FeedError
from bycatch.feeds import schema
from bycatch.feeds.as_found import as_found
from bycatch.feeds.discover import FeedFile
from bycatch.feeds.feed_notes import check_headers, doubts
from bycatch.feeds.indices.rows import copy_index_rows
from bycatch.feeds.inputs import Inputs
from bycatch.feeds.loaded import LoadedFeed
from bycatch.feeds.queries.sandbox import Sandbox, open_sandbox
from bycatch.feeds.queries.table import QueryTable, run_query
from bycatch.feeds.queries.unpivoted import respell
from bycatch.feeds.recipes import recipe_for
from bycatch.feeds.resent import without_replaced
from bycatch.feeds.schema import Feed
from bycatch.sources.cache import Cache, digest
from bycatch.sources.cells import FileCells, copy_cells
from bycatch.sources.formats import Table, open_table
from bycatch.sources.headers import MissingColumnsError
from bycatch.sources.notes import Note
from bycatch.sources.values.rows import typed_rows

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
    _check_feeds_present(inputs)
    folder.mkdir(parents=True, exist_ok=True)
    connection.execute(_TABLES)
    loader = _Loader(connection, inputs, folder, progress, cache or Cache())
    files = _numbered(inputs)
    tables = loader.open_all(files)

    queries = {n: table for n, table in tables.items() if isinstance(table, QueryTable)}
    origins = " union all ".join(table.origins(n) for n, table in queries.items())
    connection.execute(f"create view raw.origins as {origins or _NO_ORIGINS}")
    digests = {"raw.origins": digest([(n, table.cells.digest) for n, table in queries.items()])}

    unpivoting = {table.layout.name for table in queries.values() if table.unpivoted}
    for feed in sorted(inputs.feeds, key=lambda feed: feed.name in unpivoting):  # see `respell`
        loaded = loader.read(feed, {n: tables[n] for n in files if files[n].feed is feed})
        loader.make_view(loaded)
        digests[f"raw.{feed.table}"] = loaded.digest
        # A feed of one file has sent nothing twice.
        resent = loaded.digest if len(loaded.files) > 1 else digest(loaded.feed)
        digests[f"raw.{feed.table}_resent"] = resent
    insert_rows(connection, "raw.feed_files", loader.file_rows)
    if not scalar(connection, "select sum(rows_read) from raw.feed_files where folder = 'feeds'"):
        raise BycatchError(f"The feeds in {inputs.workspace.feeds} have no rows yet.")

    copy_index_rows(connection, inputs.settings.indices, loader.loaded)
    insert_rows(connection, "raw.notes", [*inputs.notes, *loader.notes])
    settings = inputs.settings.model_dump_json(), inputs.settings.fishery_defaults.model_dump_json()
    insert_rows(connection, "raw.settings", [(json.dumps(str(inputs.workspace.root)), *settings)])
    return digests


def _numbered(inputs: Inputs) -> dict[int, FeedFile]:
    """Each feed's files count from a round number, so that a new file renumbers no other feed's."""
    numbered: dict[int, FeedFile] = {}
    for _, files in groupby(inputs.files, lambda file: file.feed.table):
        numbered.update(enumerate(files, start=max(numbered, default=-1) // 1000 * 1000 + 1001))
    return numbered


@dataclass
class _Loader:
    """The three steps that every feed and lookup takes: it is opened, read and made a view."""

    connection: Connection
    inputs: Inputs
    folder: Path
    progress: Callable[[str], None]
    cache: Cache
    notes: list[Note] = field(default_factory=list)
    loaded: list[LoadedFeed] = field(default_factory=list)
    file_rows: list[tuple[object, ...]] = field(default_factory=list)  # for raw.feed_files

    def open_all(self, files: Mapping[int, FeedFile]) -> dict[int, Table]:
        """Find each file's header, and run each query."""
        if not (sources := self.inputs.sources):
            return {number: self._open(file, None) for number, file in files.items()}
        folder, limit = self.folder / "sources", self.inputs.settings.memory_limit
        hashes = self.inputs.hashes
        with open_sandbox(sources, folder, limit, self.progress, self.cache, hashes) as sandbox:
            tables = {number: self._open(file, sandbox) for number, file in files.items()}
            self.notes += sandbox.notes()
        # A source's rows all count as used. A rejected one counts in the feed that has it.
        read = ((s.source.label, f) for s in sandbox.sources.values() for f in s.files.values())
        for number, (label, file) in enumerate(read, start=max(files) + 1):
            about = number, "sources", label, file.table.name, hashes[file.table.name], "[]"
            self.file_rows.append((*about, file.rows, file.rows))
        return tables

    def _open(self, file: FeedFile, sandbox: Sandbox | None) -> Table:
        if sandbox and file.is_query:
            self.progress(f"Running {file.name}")
            return run_query(file.path, file.name, file.feed, sandbox)
        try:
            return open_table(file.path, file.name, file.feed)
        except MissingColumnsError as error:
            error.args = (f"{error}{recipe_for(error.header)}",)
            raise

    def read(self, feed: Feed, tables: Mapping[int, Table]) -> LoadedFeed:
        """Copy its files' cells, and work out the SQL that gives them their types."""
        if tables:
            self.progress(f"Loading {feed.folder}/{feed.name}")
        feed = as_found(feed, tables.values(), self.notes)
        self.notes += check_headers(feed, tables.values())
        files = {number: self._cells(number, table) for number, table in tables.items()}
        store = identifier("raw", f"{feed.table}_readings")
        rows = typed_rows(self.connection, feed.columns, files, store, self.cache)
        loaded = LoadedFeed(feed, files, rows)
        for table in tables.values():
            if isinstance(table, QueryTable) and table.unpivoted:
                respell(self.connection, loaded, table.unpivoted, self.loaded)
        self.loaded.append(loaded)
        return loaded

    def _cells(self, number: int, table: Table) -> FileCells:
        if isinstance(table, QueryTable):
            return table.cells
        path = self.folder / f"{number}.parquet"
        return copy_cells(self.connection, table, path, self.cache, self.inputs.hashes[table.name])

    def make_view(self, loaded: LoadedFeed) -> None:
        """Of its current rows. Its files, faults and doubts are recorded too."""
        connection, feed, hashes = self.connection, loaded.feed, self.inputs.hashes
        more = "".join(f", {sql} as {name}" for name, sql in feed.derived.items())
        rows, lost = f"select *{more} from ({loaded.typed.query})", dict[int, int]()
        if feed.key:
            rows, lost = without_replaced(connection, loaded, rows, self.folder, self.cache)
        connection.execute(f"create view {loaded.view} as {rows}")
        if loaded.files and not feed.key:  # the models judge the rows of the discard feeds
            faults = f"select file_number, line, fault from {loaded.view} where fault is not null"
            connection.execute(f"insert into raw.faults {faults}")
        for number, file in loaded.files.items():
            about = number, feed.folder, feed.name, file.table.name, hashes[file.table.name]
            found = json.dumps(list(file.table.header.positions))
            self.file_rows.append((*about, found, file.rows, file.rows - lost.get(number, 0)))
        self.notes += doubts(connection, loaded, hashes, self.cache)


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
