"""The loader alone, for tests that need no model."""

from dataclasses import replace

from bycatch.database import connect
from bycatch.feeds.catalog import read_settings
from bycatch.feeds.inputs import Inputs
from bycatch.feeds.load import load
from bycatch.feeds.queries.sandbox import open_sandbox
from bycatch.sources.cache import Cache
from bycatch.sources.cells import copy_cells
from bycatch.sources.formats import open_table
from bycatch.sources.tables.find import Sources
from bycatch.sources.values.rows import typed_rows
from bycatch.workspace import Workspace
from support import write_files


def raw(folder, *queries, only=(), cache=None):
    """Answers from the schema `raw`. It is much quicker to load `only` the feeds in question."""
    inputs = Inputs.of(Workspace(folder))
    feeds = [feed for feed in inputs.feeds if not only or feed.name in only]
    with connect(threads=1) as connection:
        load(connection, replace(inputs, feeds=feeds), folder / "cells", lambda _: None, cache)
        return [connection.execute(sql).fetchall() for sql in queries]


def feed_rows(folder, sql, feed="logbook"):
    """One answer about one feed."""
    return raw(folder, sql, only=[feed])[0]


def seen(folder, files, table="t"):
    """The types and rows of a source, and the notes on it."""
    workspace = Workspace(write_files(folder, files))
    sources = Sources(workspace, read_settings(workspace), None)
    with open_sandbox(sources, folder / "cells", "1GB", lambda _: None) as sandbox:
        rows = f"select * exclude (_file) from {table} order by _file, _line"
        rows = sandbox.connection.execute(rows).fetchall()
        return sandbox.sources[table].types, rows, [note.detail for note in sandbox.notes()]


def typed(connection, path, layout, cache=None):
    """SQL for one file's `line`, `fault` and typed columns, with no workspace."""
    table = open_table(path, path.name, layout)
    files = {1: copy_cells(connection, table, path.parent / "cells", Cache(), None)}
    rows = typed_rows(connection, layout.columns, files, "read", cache or Cache())
    return f"select * exclude (file_number) from ({rows.query})"
