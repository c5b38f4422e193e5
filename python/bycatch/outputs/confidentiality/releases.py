"""Views of what the grounds read, whichever release built the warehouse."""

from bycatch.database import Connection

# Each view is the first of its queries whose relation is stored.
_VIEWS = {
    "trip_parts": {
        "intermediate.int_trip_shares": "from warehouse.intermediate.int_trip_parts",
        "intermediate.int_strata": "select *, 1 as share from warehouse.intermediate.int_trips",
        "main.logbook_trips": "select *, 1 as share from warehouse.main.logbook_trips",
    },
    "mean_weights": {
        "intermediate.int_mean_weights": "from warehouse.intermediate.int_mean_weights",
        "main.observer_strata": """
            select *, true as is_discard, [''] as used_in, [''] as weighed_by
            from warehouse.main.observer_strata where false""",
    },
    "catch_units": {
        "staging.stg_catch_units": "from warehouse.staging.stg_catch_units",
        "main.observer_strata": """
            select distinct strata.species, settings.catch_unit
            from warehouse.main.observer_strata as strata, settings""",
    },
}


def is_stored(connection: Connection, relation: str) -> bool:
    """Whether the release that built the warehouse made it."""
    sql = """
        from duckdb_views()
        where database_name = 'warehouse' and schema_name || '.' || view_name = ?"""
    return bool(connection.execute(sql, [relation]).fetchall())


def view_any_release(connection: Connection) -> None:
    for name, queries in _VIEWS.items():
        sql = next(sql for relation, sql in queries.items() if is_stored(connection, relation))
        connection.execute(f"create temp view {name} as {sql}")
