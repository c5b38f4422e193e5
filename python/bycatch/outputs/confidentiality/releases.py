"""Views of what the grounds read, whichever release built the warehouse and whatever it uses."""

from bycatch.database import Connection


def _empty(columns: str) -> str:
    typed = (column.split() for column in columns.split(","))
    return f"select {', '.join(f'null::{kind} as {name}' for name, kind in typed)} where false"


# Each view is the first of its queries whose relation is stored, or else the last.
_VIEWS = {
    "trip_parts": {
        "intermediate.int_trip_shares": "from warehouse.intermediate.int_trip_parts",
        "intermediate.int_strata": "select *, 1 as share from warehouse.intermediate.int_trips",
        "": "select *, 1 as share from warehouse.main.logbook_trips",
    },
    "set_weights": {
        "intermediate.int_series_cells": """
            select set_key, weight, sampled_share from warehouse.intermediate.int_cell_sets""",
        "": _empty("set_key bigint, weight double, sampled_share double"),
    },
    "raised_catches": {
        "intermediate.int_series_cells": """
            select set_key, species, fate from warehouse.intermediate.int_set_discards
            left join set_weights using (set_key)
            where animals * coalesce(weight, 1) > animals_seen""",
        "": _empty("set_key bigint, species text, fate text"),
    },
    # Where some pool has no catch, or no more error than a count, what one animal adds may show.
    "floors": {
        "intermediate.int_series_cells": """
            select distinct fishery, species, fate, animals = 0 as has_none
            from warehouse.intermediate.int_rates
            where method = 'ratio' and (animals = 0 or cv ^ 2 * animals < one_animal * 1.001)""",
        "": _empty("fishery text, species text, fate text, has_none boolean"),
    },
    # Only a bound that is within the raised catch can be what was seen of it.
    "bounds_within_count": {
        "intermediate.int_totals": """
            select fishery, species, region, year from warehouse.intermediate.int_totals
            inner join (
                select unnest([fishery, 'all']) as fishery, species, region, year, animals
                from warehouse.main.observer_strata
                union all
                select unnest([fishery, 'all']), species, region, year,
                    dead_discards + live_discards
                from warehouse.main.catch_scenarios
                where scenario = 'base' and basis <> 'estimated'
            ) using (fishery, species, region, year)
            where quantity = 'deaths'
            group by all having min(lower_95) <= sum(animals) * 1.001""",
        "": _empty("fishery text, species text, region text, year integer"),
    },
    "catch_units": {
        "staging.stg_catch_units": "from warehouse.staging.stg_catch_units",
        "": """
            select distinct strata.species, settings.catch_unit
            from warehouse.main.observer_strata as strata, settings""",
    },
    "mean_weights": {
        "intermediate.int_mean_weights": "from warehouse.intermediate.int_mean_weights",
        "": _empty(
            "fishery text, year integer, species text, is_discard boolean, used_in text[], "
            "weighed_by text[]"
        ),
    },
    "set_conditions": {
        "intermediate.int_set_conditions": "from warehouse.intermediate.int_set_conditions",
        "": _empty("set_key bigint, species text, condition text"),
    },
    # A trip's first set in a cell stands for the others.
    "kept_catch": {
        "intermediate.int_fraction_catch": """
            select min(set_key) over (partition by cell, trip_key) as set_key, species, animals
            from warehouse.intermediate.int_fraction_catch where is_kept""",
        "": _empty("set_key bigint, species text, animals double"),
    },
    "measured_sets": {
        "intermediate.int_length_samples": """
            select set_key, cells.species, member, cells.region, discards
            from warehouse.intermediate.int_length_samples
            inner join warehouse.intermediate.int_length_cells as cells using (part)""",
        "": _empty("set_key bigint, species text, member text, region text, discards double"),
    },
}


def is_stored(connection: Connection, relation: str) -> bool:
    sql = """
        from duckdb_views()
        where database_name = 'warehouse' and schema_name || '.' || view_name = ?"""
    return bool(connection.execute(sql, [relation]).fetchall())


def view_any_release(connection: Connection) -> None:
    for name, queries in _VIEWS.items():
        stored = (sql for relation, sql in queries.items() if is_stored(connection, relation))
        connection.execute(f"create temp view {name} as {next(stored, queries[''])}")
