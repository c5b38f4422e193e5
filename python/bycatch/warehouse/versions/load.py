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


def versions_of(inputs: Inputs) -> list[Version]:
    return [Version.read(folder, hashes) for folder, hashes in inputs.versions.items()]


def load_versions(connection: Connection, versions: Iterable[Version]) -> None:
    """One that has a fault is listed, and has no figures."""
    facts, deaths = (
        ", ".join(f"{name} {kind}" for name, kind in columns.items())
        for columns in (_FACTS, FIGURES["deaths"])
    )
    connection.execute(f"""
        create schema if not exists raw;
        create table raw.versions (version varchar, {facts}, fault varchar);
        create table raw.version_deaths (version varchar, {deaths})""")
    for version in versions:
        row = [version.name, *map(version.record.get, _FACTS), version.fault]
        connection.execute(f"insert into raw.versions values ({', '.join('?' * len(row))})", row)
        if not version.fault:
            rows = f"select {literal(version.name)}, * from {version.figures('deaths')}"
            connection.execute(f"insert into raw.version_deaths {rows}")
