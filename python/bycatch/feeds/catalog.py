"""Which feeds a workspace has, and with which columns, given its settings and lookups."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from bycatch.errors import suggestion
from bycatch.feeds.discover import discover
from bycatch.feeds.indices.feeds import index_feeds
from bycatch.feeds.schema import LOOKUPS, Feed
from bycatch.feeds.tailor import discard_feeds
from bycatch.settings import Settings
from bycatch.settings.reader import Problem, read
from bycatch.sources.formats import COLLECTIONS, open_table
from bycatch.sources.formats.table import PADDING
from bycatch.sources.headers import snake_case
from bycatch.sources.tables.find import source_places
from bycatch.sources.values.sql import MISSING
from bycatch.workspace import Workspace


def read_settings(workspace: Workspace) -> Settings:
    """The workspace's validated settings; the defaults if it has no settings file."""
    return read(workspace, partial(_unknown_feeds_and_columns, workspace))


def workspace_feeds(workspace: Workspace, settings: Settings) -> Iterator[Feed]:
    """Every feed and lookup that the workspace reads."""
    units = _lookup_cells(workspace, "gears", "effort_unit")
    catch_units = _lookup_cells(workspace, "species", "catch_unit")
    for feed in (*discard_feeds(settings, units, catch_units), *index_feeds(settings)):
        options = settings.feeds.get(feed.name, feed.options)
        # A header `year` that is given for a date stands in for it, as it does unasked.
        renamed = {
            column: header
            for column, header in settings.columns.get(feed.name, {}).items()
            if column not in ("set_date", "land_date") or header.lower() != "year"
        }
        yield replace(feed, renamed=renamed, options=options, time_zone=settings.time_zone)
    yield from LOOKUPS


def _lookup_cells(workspace: Workspace, name: str, column: str) -> list[str]:
    """Lookups are small, so this does not wait for the load, which judges their rows."""
    files, _ = discover(workspace, [lookup for lookup in LOOKUPS if lookup.name == name])
    found = {
        cells[position].strip(PADDING): None
        for table in (open_table(file.path, file.name, file.feed) for file in files)
        if (position := table.header.positions.get(column)) is not None
        for _, cells in table.rows()
        if position < len(cells) and not table.shape_fault(cells)
    }
    return [cell for cell in found if cell not in MISSING]


def _unknown_feeds_and_columns(workspace: Workspace, settings: Settings) -> Iterator[Problem]:
    feeds = {f.name: f for f in workspace_feeds(workspace, settings) if f.takes_settings}
    places = source_places(workspace, [])
    sources = {*places, *settings.sources}
    books = tuple(f"{name}_" for name, at in places.items() if at[0].suffix.lower() in COLLECTIONS)
    for name in settings.sources:
        if name != snake_case(name):
            yield (
                ("sources", name),
                f"should be a table's name, such as {snake_case(name) or 'hauls'}.",
            )
    for name in settings.columns:
        if name not in feeds:
            yield ("columns", name), "no such feed." + suggestion(name, feeds)
    for name, options in settings.feeds.items():
        is_source = name in sources or name.startswith(books)
        if name not in feeds and not is_source:
            yield ("feeds", name), "no such feed or source." + suggestion(name, {*feeds, *sources})
        elif options.types and not is_source:
            yield ("feeds", name, "types"), "only a source's types can be set."
    for name in settings.columns.keys() & feeds.keys():
        known = [column.name for column in feeds[name].columns]
        for column in settings.columns[name]:
            if column not in known:
                yield ("columns", name, column), "no such column." + suggestion(column, known)
