"""Show a warehouse as this version would have built it, whichever version did.

The outputs read the catalog `warehouse`, which holds a view of each relation that a refresh made.
To read a column that an older warehouse lacks, give it a line in `ADDED`. A public relation that
is absent needs none: a release has no rows of it.
"""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bycatch.database import Connection, identifier, literal
from bycatch.errors import BycatchError

_OF_FISHERY = "(select {} from stored.staging.stg_fisheries where fishery = older.fishery)"
# A pooled rate has the same bounds in every year, whether or not the year has an effort.
_RATE_BOUND = f"""max({{}} * {_OF_FISHERY.format("rate_per")} / nullif(effort, 0)) over (
    partition by fishery, species, fate, region, method, if(pooling = 'pooled', null, year), pooling
)"""

# For each relation, the columns that it has gained, as SQL on a row of it (`older`). A relation
# that is absent has these columns and no rows.
ADDED: Mapping[str, Mapping[str, str]] = {
    "main.discard_estimates": {
        "rate_lower_95": _RATE_BOUND.format("lower_95"),
        "rate_upper_95": _RATE_BOUND.format("upper_95"),
    },
    "main.total_mortality": {
        **dict.fromkeys(("species", "region", "fishery"), "null::text"),
        "year": "null::integer",
        **dict.fromkeys(("cv", "total_discards", "discards_log_se"), "null::double"),
        "log_se": "sqrt(ln(1 + cv ^ 2))",
    },
    "main.index_status": {
        "family": "'delta_lognormal'",
        **{f"catch_{name}": f"lognormal_{name}" for name in ("terms", "n", "aic")},
        **dict.fromkeys(("dispersion", "power"), "null::double"),
    },
    "main.index_residuals": {"quantile_residual": "pearson_residual"},
    "staging.stg_annual_effort": {"cleared": "false"},
    "staging.stg_reported_discards": {"cleared": "false"},
}
# What a refresh did before there was a setting for it.
ADDED_SETTINGS: Mapping[str, Any] = {"catch_unit": "animals", "expand": "all"}

_SCHEMAS = ("main", "intermediate", "staging")


def attach(connection: Connection, file: Path, needed: set[str]) -> list[str]:
    """Returns the public relations that a refresh made. Of these, the `needed` must be there."""
    connection.execute(f"attach {literal(str(file))} as stored (read_only)")
    columns = defaultdict(list)
    for relation, column in connection.execute("""
        select schema_name || '.' || table_name, column_name from duckdb_columns()
        where database_name = 'stored'""").fetchall():
        columns[relation].append(column)
    own = []
    if "history.own_relations" in columns:
        own = connection.execute("from stored.history.own_relations order by all").fetchall()
    public = [name for schema, name in own if schema == "main"]
    if not public or any(f"main.{name}" not in columns for name in needed.intersection(public)):
        raise BycatchError(
            f"{file} lacks tables that this version reads. Run `bycatch refresh --force`."
        )

    present = {f"{schema}.{name}" for schema, name in own if schema in _SCHEMAS} & columns.keys()
    connection.execute("attach ':memory:' as warehouse")
    for schema in _SCHEMAS:
        connection.execute(f"create schema if not exists warehouse.{schema}")
    for relation in sorted(present | ADDED.keys()):
        name = identifier(*relation.split(".", 1))
        has = columns[relation] if relation in present else []
        gained = ADDED.get(relation, {})
        added = [f"{sql} as {column}" for column, sql in gained.items() if column not in has]
        select = ", ".join(["*", *added] if has else added)
        source = f"from stored.{name} as older" if has else "where false"
        connection.execute(f"create view warehouse.{name} as select {select} {source}")
    return [name for name in public if f"main.{name}" in present]


def detach(connection: Connection) -> None:
    connection.execute("detach warehouse; detach stored")
