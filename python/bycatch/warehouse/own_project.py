"""Build the analysts' own dbt project, in dbt/, in a warehouse that is otherwise finished."""

import re
import shutil
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from bycatch.database import Connection, connect, identifier, literal, records
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse import history
from bycatch.warehouse.dbt.process import Worker
from bycatch.warehouse.project import Relation
from bycatch.workspace import Workspace

Result = dict[str, Any]

_RESULTS = ("raw", "dbt_results")  # what its last build said of each node
_COLUMNS = ("kind", "name", "status", "message", "schema_name", "relation_name")


class OwnProject(Worker):
    def __init__(self, inputs: Inputs, build: Path) -> None:
        workspace = inputs.workspace
        log, self._limit = workspace.scratch / "dbt-own.log", inputs.settings.memory_limit
        super().__init__(build.parent, log, workspace.project, _cache(workspace))
        self._build = build

    def build(self, progress: Callable[[str], None]) -> list[Result]:
        """Raises `BycatchError` if anything fails, or any relation of ours has changed."""
        with connect(self._build, memory_limit=self._limit) as connection:
            theirs = history.users_relations(connection)
            before = _state(connection, theirs)
        progress("Building dbt/")
        if failures := self.run([], self._limit, progress, "Building dbt/"):
            lines = ["The project in dbt/ failed, so nothing was published.", *failures]
            raise BycatchError("\n".join([*lines, f"dbt's log is {self.log}."]))
        with connect(self._build, memory_limit=self._limit) as connection:
            after = _state(connection, theirs)
        if changed := sorted({name for name, _ in before.items() ^ after.items()}):
            raise BycatchError(
                f"The project in dbt/ changed {', '.join(changed[:10])}, so nothing was published. "
                "It may read what bycatch builds, and must write in a schema such as own."
            )
        results: list[Result] = self.answer("results")
        return results


def _cache(workspace: Workspace) -> Path:
    return workspace.scratch / "dbt-own"


def forget_parse(workspace: Workspace) -> None:
    shutil.rmtree(_cache(workspace), ignore_errors=True)


def _state(connection: Connection, theirs: Collection[Relation]) -> dict[str, str]:
    """Each of our relations' definition, comments and rows, and any macro that hides a function.

    A new relation in a place of ours counts too, since it would stop every later refresh.
    """
    ours = {
        relation
        for relation in history.relations(connection).keys() - theirs
        if relation[0].lower() in ("raw", "history") or history.is_a_models_place(relation)
    }
    definitions = connection.execute("""
        with relations as (
            select table_oid, schema_name, table_name, 'table', sql, (comment, index_count)
            from duckdb_tables() where database_name = current_database()
            union all
            select view_oid, schema_name, view_name, 'view', sql, (comment, 0)
            from duckdb_views() where database_name = current_database()
        ),
        comments as (
            select table_oid, list(comment order by column_index)
            from duckdb_columns() where database_name = current_database() group by all
        )
        select * exclude (table_oid) from relations left join comments using (table_oid)""")
    state, tables = {}, []
    for schema, name, kind, sql, *others in definitions.fetchall():
        if (schema, name) in ours:
            # DuckDB words a list such as that of `* exclude` in another order each time it saves.
            state[f"{schema}.{name}"] = repr([sorted(re.findall(r"\w+|\S", sql)), others])
            tables += [(schema, name)] * (kind == "table")
    sums = " union all ".join(
        f"""select {literal(".".join(table))}, count(*), sum(hash(hash(*columns(*))))
            from {identifier(*table)}"""
        for table in tables
    )
    for name, *rows in connection.execute(sums).fetchall() if tables else ():
        state[name] += repr(rows)
    hiding = """
        select 'the function ' || lower(function_name), count(*) from duckdb_functions()
        group by all having bool_or(internal) and bool_or(not internal and schema_name = 'main')"""
    return state | dict(connection.execute(hiding).fetchall())


def last_results(connection: Connection) -> list[Result]:
    with suppress(*history.NOT_AS_BUILT):
        return records(connection, f"from {identifier(*_RESULTS)}")
    return []


def record_results(connection: Connection, earlier: list[Result], results: list[Result]) -> None:
    """Keep them for the summaries, with each relation that only an earlier build made.

    As in dbt, that is never dropped: it may be a snapshot, which nothing could make again.
    """

    def place(result: Result) -> Relation:
        schema, name = ((result.get(key) or "").lower() for key in _COLUMNS[-2:])
        return schema, name

    present = {(schema.lower(), name.lower()) for schema, name in history.relations(connection)}
    abandoned = present - set(map(place, results))
    results = results + [r | {"status": "abandoned"} for r in earlier if place(r) in abandoned]
    if results:
        table, types = identifier(*_RESULTS), ", ".join(f"{name} varchar" for name in _COLUMNS)
        connection.execute(f"create table {table} ({types})")
        connection.execute("insert into history.own_relations values (?, ?)", _RESULTS)
        rows = ", ".join(
            f"({', '.join(literal(r[name]) if r.get(name) else 'null' for name in _COLUMNS)})"
            for r in results
        )
        connection.execute(f"insert into {table} values {rows}")


def counts(results: list[Result]) -> dict[str, int]:
    """How many models, seeds, snapshots, tests and hooks ran."""
    return dict(Counter(r["kind"] for r in results if r["kind"] and r["status"] != "abandoned"))


def warnings(workspace: Workspace, results: list[Result]) -> Iterator[str]:
    if not workspace.has_project and any(workspace.project.glob("*/*.sql")):
        yield "dbt/ has no dbt_project.yml, so it is not built."
    for result in results:
        if result["status"] == "warn":
            yield f"In dbt/, {result['message'].rstrip('.')}."
        elif result["status"] == "abandoned":
            yield (
                f"{result['schema_name']}.{result['relation_name']} is out of date, because dbt/ "
                "no longer builds it. Drop it, or rename it to keep it."
            )
