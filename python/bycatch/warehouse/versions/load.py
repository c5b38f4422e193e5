"""Put frozen versions in the schema `raw`, where the models read them."""

from collections.abc import Iterable

from bycatch.database import Connection, literal
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.versions.stored import FIGURES, Version

_FACTS = {
    "frozen_at": "timestamp",
    "refresh_id": "integer",
    "refreshed_at": "timestamp",
    "release": "varchar",
    "frozen_by": "varchar",
}
_TABLES = {"version_deaths": "deaths", "version_strata": "strata"}  # and their figures


def versions_of(inputs: Inputs) -> list[Version]:
    return [Version.read(folder, hashes) for folder, hashes in inputs.versions.items()]


def load_versions(connection: Connection, versions: Iterable[Version]) -> None:
    """One that has a fault is listed, and has no figures."""
    connection.execute("create schema if not exists raw")
    tables = {table: FIGURES[figures] for table, figures in _TABLES.items()}
    for table, columns in (tables | {"versions": _FACTS | {"fault": "varchar"}}).items():
        types = ", ".join(f"{name} {kind}" for name, kind in columns.items())
        connection.execute(f"create table raw.{table} (version varchar, {types})")
    for version in versions:
        row = [version.name, *map(version.record.get, _FACTS), version.fault]
        connection.execute(f"insert into raw.versions values ({', '.join('?' * len(row))})", row)
        for table, figures in () if version.fault else _TABLES.items():
            rows = f"select {literal(version.name)}, * from {version.figures(figures)}"
            connection.execute(f"insert into raw.{table} {rows}")
