"""Judge what dbt built, and leave our relations as they will be published."""

from itertools import compress

from bycatch.database import Connection, identifier, scalar
from bycatch.errors import BycatchError
from bycatch.estimators.threads import in_threads
from bycatch.warehouse import history, hold
from bycatch.warehouse.findings import raise_feed_errors
from bycatch.warehouse.project import Relation, built_relation
from bycatch.warehouse.selection.graph import Graph


def repeated_keys(connection: Connection, graph: Graph, models: list[str]) -> BycatchError | None:
    """The models' `unique_key` tests. In dbt they would be a quarter of a build's nodes."""
    tests = {sql: model for model in models for sql in graph.models[model].keys}

    def is_repeated(sql: str) -> bool:
        with connection.cursor() as cursor:
            return bool(scalar(cursor, sql))

    are_repeated = in_threads(is_repeated, tests)
    failed = [f"\n{model}: a key is repeated." for model in compress(tests.values(), are_repeated)]
    return BycatchError("".join(["The build failed.", *failed])) if failed else None


def finish(
    connection: Connection,
    baseline: hold.Baseline,
    theirs: set[Relation],
    failure: BycatchError | None,
    accept: bool,
) -> list[hold.Loss]:
    """Returns the losses that were accepted. A fault in the feeds is told before `failure`."""
    ref = built_relation
    if ("intermediate", "int_feed_errors") in history.relations(connection):
        raise_feed_errors(connection, ref, baseline)
    if failure:
        raise failure
    losses = baseline.lost_rows(connection, ref) + baseline.lost_years(connection, ref)
    if losses and not accept:
        raise hold.held(losses)
    _drop_views_of_feeds(connection, theirs)
    _publish_counts_as_integers(connection)
    history.record_build(connection, theirs, losses)
    return losses


def _drop_views_of_feeds(connection: Connection, theirs: set[Relation]) -> None:
    """They read files in the build folder, which is about to go."""
    for relation, kind in history.relations(connection).items():
        if relation[0] in ("raw", "staging") and kind == "view" and relation not in theirs:
            connection.execute(f"drop view {identifier(*relation)}")


def _publish_counts_as_integers(connection: Connection) -> None:
    """A contract gives a column one type, and these hold counts, or raised counts and weights."""
    for table, column in (("observer_strata", "animals"), ("research_discards", "discards")):
        are_counts = f"""
            select catch_unit = 'animals' and not exists (
                from {table} as t where t.catch_unit <> 'animals' or {column} <> round({column})
            ) from staging.stg_settings"""
        if scalar(connection, are_counts):
            connection.execute(f"alter table {table} alter {column} type bigint")
    if not scalar(connection, "select bool_or(has_own_unit) from staging.stg_fisheries"):
        connection.execute("alter table observed_sets alter effort type integer")
