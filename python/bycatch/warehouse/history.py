"""The schema `history`: what one refresh hands to the next.

A build starts as a copy of the published warehouse, from which only the relations that the last
refresh made are dropped. So the history, and whatever users made themselves, is carried over.
"""

import json
from collections.abc import Collection, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

import duckdb

from bycatch.database import Connection, identifier, scalar
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.version import __version__
from bycatch.warehouse.project import Relation, place_of, project_files

_KEY = "fishery, species, fate, region, method, pooling, year"
_ESTIMATE_KEY = """
    fishery varchar, species varchar, fate varchar, region varchar,
    method varchar, pooling varchar, year integer"""
_TOTAL_KEY = "scenario varchar, species varchar, region varchar, year integer"

# Each step leads to the next format, and a new warehouse takes them all. Never edit a released one.
_MIGRATIONS = (
    f"""
    create schema if not exists history;
    create table history.format as select 1 as format_version;
    create table history.refreshes (
        refresh_id integer, refreshed_at timestamp, version varchar, format_version integer,
        settings varchar, files varchar, fingerprint varchar
    );
    create table history.previous_estimates ({_ESTIMATE_KEY}, discards double);
    create table history.estimate_changes (
        refresh_id integer, {_ESTIMATE_KEY}, previous_discards double, current_discards double
    );
    create table history.own_relations (schema_name varchar, relation_name varchar);
    """,
    f"""
    alter table history.refreshes add column held varchar;
    create table history.feed_sizes (refresh_id integer, feed varchar, row_count bigint);
    create table history.previous_totals (
        {_TOTAL_KEY}, dead_discards double, live_discards double, total_dead double
    );
    create table history.scenario_changes (
        refresh_id integer, {_TOTAL_KEY}, previous_total_dead double, current_total_dead double
    );
    """,
)
FORMAT_VERSION = len(_MIGRATIONS)

# A user may have dropped or replaced a relation, which must not stop its rebuilding.
NOT_AS_BUILT = (duckdb.CatalogException, duckdb.BinderException)

# From feed_files. Superseded rows do not count, so that merging resent files is no loss.
FEED_SIZES = """
    select feed, sum(rows_read - rows_superseded) from {}
    where not starts_with(file, 'lookups/') group by all order by all"""
_LAST_REFRESH = "(select max(refresh_id) from history.refreshes)"


def relations(connection: Connection) -> dict[Relation, str]:
    """The database's tables and views, each with which of the two it is."""
    rows = connection.execute("""
        select table_schema, table_name, if(table_type = 'VIEW', 'view', 'table')
        from information_schema.tables where table_catalog = current_database()""").fetchall()
    return {(schema, name): kind for schema, name, kind in rows}


def carry_forward(connection: Connection) -> None:
    """Bring the history to this version's format, and keep the figures that are about to go."""
    _migrate(connection)
    connection.execute("truncate history.previous_estimates; truncate history.previous_totals")
    if not scalar(connection, f"select {_LAST_REFRESH}"):
        return
    totals = " union all ".join(
        f"""select '{name}', species, region, year, dead_discards, live_discards, total_dead
            from main.scenario_{name}"""
        for name in ("low", "base", "high")
    )
    for table, rows in {
        "previous_estimates": f"select {_KEY}, discards from main.discard_estimates",
        "previous_totals": totals,
        "feed_sizes": f"select {_LAST_REFRESH}, * from ({FEED_SIZES.format('main.feed_files')})",
    }.items():
        with suppress(*NOT_AS_BUILT):
            connection.execute(f"insert into history.{table} {rows}")


def _migrate(connection: Connection) -> None:
    stored = 0
    if ("history", "format") in relations(connection):
        stored = scalar(connection, "select max(format_version) from history.format")
        if stored not in range(1, FORMAT_VERSION + 1):
            raise BycatchError(
                f"The warehouse's history has format {stored}, and bycatch {__version__} reads "
                f"formats up to {FORMAT_VERSION}. Upgrade bycatch. The warehouse is untouched."
            )
    for step in _MIGRATIONS[stored:]:
        connection.execute(step)
    connection.execute(f"update history.format set format_version = {FORMAT_VERSION}")


def largest_feed_sizes(connection: Connection) -> list[tuple[str, int, int]]:
    """Each feed, with the refresh at which it had most rows since a loss was last accepted."""
    return connection.execute("""
        select feed, arg_max(refresh_id, (row_count, refresh_id)), max(row_count)
        from history.feed_sizes
        where refresh_id >= (
            select coalesce(max(refresh_id), 0) from history.refreshes where held is not null
        )
        group by all order by all""").fetchall()


def drop_own_relations(connection: Connection, kept: Collection[Relation] = ()) -> None:
    """Drop the rest of what the last refresh made, and stop if this one would replace another's."""
    check_names_are_free(connection)
    drop(connection, relations(connection).keys() - users_relations(connection) - set(kept))
    connection.execute("truncate history.own_relations; checkpoint")


def is_a_models_place(relation: Relation) -> bool:
    schema, name = map(str.lower, relation)
    return name in project_files() and (schema, name) == place_of(name)


def check_names_are_free(connection: Connection) -> None:
    """A user's relation may have the name of one that a new release adds."""
    if taken := sorted(filter(is_a_models_place, users_relations(connection))):
        lines = [
            f"The warehouse has a {' and a '.join(map('.'.join, taken))} that bycatch did not "
            f"make, and bycatch {__version__} needs the name. Nothing is lost. Open "
            "warehouse.duckdb for writing in a DuckDB client, run this, and refresh again:",
            *(f"  {sql};" for relation in taken for sql in _renaming(connection, relation)),
            "Put the new name in your views and programs too, or they will read bycatch's.",
        ]
        raise BycatchError("\n".join(lines))


def _renaming(connection: Connection, relation: Relation) -> Iterator[str]:
    (schema, name), kinds = relation, relations(connection)
    free = f"my_{name.lower()}"
    while free in {other.lower() for _, other in kinds}:
        free = f"my_{free}"
    indexes = """
        select index_name from duckdb_indexes()
        where (database_name, schema_name, table_name) = (current_database(), ?, ?)"""
    for (index,) in connection.execute(indexes, relation).fetchall():  # which forbid renaming
        yield f"drop index {identifier(schema, index)}"
    yield f"alter {kinds[relation]} {schema}.{name} rename to {free}"


def drop(connection: Connection, unwanted: Collection[Relation]) -> None:
    for (schema, name), kind in relations(connection).items():
        if (schema, name) in unwanted and schema != "history":
            connection.execute(f"drop {kind} {identifier(schema, name)}")


def record_refresh(connection: Connection, inputs: Inputs) -> None:
    connection.execute(
        """
        insert into history.refreshes
        select
            (select coalesce(max(refresh_id), 0) + 1 from history.refreshes), ?, ?, ?, ?,
            to_json(list({feed: feed, file: file, sha256: sha256, rows: rows_read} order by file)),
            ?, null
        from (
            select feed, file, sha256, rows_read from raw.feed_files
            union all
            select 'dbt', unnest(?::varchar[]), unnest(?::varchar[]), null
        )""",
        [
            datetime.now(UTC).replace(tzinfo=None, microsecond=0),
            *(__version__, FORMAT_VERSION, inputs.settings.model_dump_json(), inputs.fingerprint),
            *(list(inputs.project), list(inputs.project.values())),
        ],
    )


def record_build(connection: Connection, theirs: set[Relation], held: list[dict[str, Any]]) -> None:
    """Keep what this refresh changed and accepted, and note what the next one may drop."""
    connection.execute(f"""
        insert into history.estimate_changes
        select {_LAST_REFRESH}, {_KEY}, previous_discards, current_discards
        from main.estimate_changes;
        insert into history.scenario_changes
        select {_LAST_REFRESH}, scenario, species, region, year,
            previous_total_dead, current_total_dead
        from main.scenario_changes""")
    if held:
        connection.execute(
            f"update history.refreshes set held = ? where refresh_id = {_LAST_REFRESH}",
            [json.dumps(held)],
        )
    own = [r for r in relations(connection) if r not in theirs and r[0] != "history"]
    connection.execute(
        "insert into history.own_relations select unnest(?), unnest(?)",
        [list(part) for part in zip(*own, strict=True)],
    )


def users_relations(connection: Connection) -> set[Relation]:
    """The tables and views of a published warehouse that no refresh made."""
    present = relations(connection)
    own = []
    if ("history", "own_relations") in present:
        # Every public relation has a comment, so one without has been replaced by a user's.
        own = connection.execute("""
            from history.own_relations except
            select table_schema, table_name from information_schema.tables
            where table_schema = 'main' and table_comment is null""").fetchall()
    return {relation for relation in present.keys() - own if relation[0] != "history"}
