"""The schema `history`: what one refresh hands to the next.

A build starts as a copy of the published warehouse, from which only the relations that the last
refresh made are dropped. So the history, and whatever users made themselves, is carried over.
"""

from datetime import UTC, datetime

from bycatch.database import Connection, identifier, scalar
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.version import __version__
from bycatch.warehouse.preview import project_files
from bycatch.workspace import PROJECT

FORMAT_VERSION = 1

Relation = tuple[str, str]  # schema and name

_ESTIMATE_KEY = """
    fishery varchar, species varchar, fate varchar, region varchar,
    method varchar, pooling varchar, year integer"""
_TABLES = f"""
    create schema if not exists history;
    create table history.format as select {FORMAT_VERSION} as format_version;
    create table history.refreshes (
        refresh_id integer, refreshed_at timestamp, version varchar, format_version integer,
        settings varchar, files varchar, fingerprint varchar
    );
    create table history.previous_estimates ({_ESTIMATE_KEY}, discards double);
    create table history.estimate_changes (
        refresh_id integer, {_ESTIMATE_KEY}, previous_discards double, current_discards double
    );
    create table history.own_relations (schema_name varchar, relation_name varchar);
"""
_KEY = "fishery, species, fate, region, method, pooling, year"


def relations(connection: Connection) -> dict[Relation, str]:
    """The database's tables and views, each with which of the two it is."""
    rows = connection.execute("""
        select table_schema, table_name, if(table_type = 'VIEW', 'view', 'table')
        from information_schema.tables where table_catalog = current_database()""").fetchall()
    return {(schema, name): kind for schema, name, kind in rows}


def carry_forward(connection: Connection) -> None:
    """Start the history, or check its format and keep the estimates that are about to go."""
    present = relations(connection)
    if ("history", "format") not in present:
        connection.execute(_TABLES)
    stored = scalar(connection, "select max(format_version) from history.format")
    if stored != FORMAT_VERSION:
        raise BycatchError(
            f"The warehouse's history has format {stored}, and bycatch {__version__} reads format "
            f"{FORMAT_VERSION}. Upgrade bycatch. The warehouse is untouched."
        )
    connection.execute("truncate history.previous_estimates")
    if ("main", "discard_estimates") in present and ("main", "refreshes") in present:
        connection.execute(f"""
            insert into history.previous_estimates
            select {_KEY}, discards from main.discard_estimates""")


def drop_own_relations(connection: Connection) -> None:
    """Drop what the last refresh made, and stop if this one would replace anything else."""
    theirs = users_relations(connection)
    for (schema, name), kind in relations(connection).items():
        if (schema, name) not in theirs and schema != "history":
            connection.execute(f"drop {kind} {identifier(schema, name)}")
    for schema, name in theirs:
        if path := project_files().get(name.lower()):
            layer = "seeds" if path.suffix == ".csv" else path.relative_to(PROJECT).parts[1]
            if schema.lower() == layer.replace("marts", "main"):
                raise BycatchError(
                    f"The warehouse has a {schema}.{name} that bycatch did not make, and the "
                    "refresh would replace it. Rename it, then refresh again."
                )
    connection.execute("truncate history.own_relations; checkpoint")


def record_refresh(connection: Connection, inputs: Inputs) -> None:
    connection.execute(
        """
        insert into history.refreshes
        select
            (select coalesce(max(refresh_id), 0) + 1 from history.refreshes), ?, ?, ?, ?,
            to_json(list({feed: feed, file: file, sha256: sha256, rows: rows_read} order by file)),
            ?
        from raw.feed_files""",
        [
            datetime.now(UTC).replace(tzinfo=None, microsecond=0),
            *(__version__, FORMAT_VERSION, inputs.settings.model_dump_json(), inputs.fingerprint),
        ],
    )


def record_build(connection: Connection, theirs: set[Relation]) -> None:
    """Keep what this refresh changed, and note which relations the next one may drop."""
    connection.execute(f"""
        insert into history.estimate_changes
        select (select max(refresh_id) from history.refreshes), {_KEY},
            previous_discards, current_discards
        from main.estimate_changes""")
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
