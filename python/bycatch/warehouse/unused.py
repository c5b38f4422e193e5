"""Features that a workspace does not use. A model with the tag `needs_<feature>` is then empty."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import yaml

from bycatch.database import Connection, identifier, literal
from bycatch.settings import Settings
from bycatch.warehouse.history import built_relation
from bycatch.warehouse.preview import project_files


def unused_features(settings: Settings, feeds: Iterable[str] = ()) -> list[str]:
    """`feeds` are those that have a file."""
    in_use = {
        "lengths": "observer_lengths" in feeds,
        "fractions": settings.discard_fractions,
        "observer_effects": settings.observer_effects,
        "indices": settings.indices,
        "model": settings.model,
        "strata": settings.strata or settings.pooling == "stratified",
    }
    return [feature for feature, setting in in_use.items() if not setting]


def create_empty(connection: Connection, models: Iterable[str]) -> None:
    """Make public relations from their contracts, with their comments, as dbt would."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    for name in models:
        properties = project_files()[name].with_suffix(".yml").read_bytes()
        (model,) = yaml.load(properties, loader)["models"]
        table = built_relation(name)
        types = ", ".join(f"{identifier(c['name'])} {c['data_type']}" for c in model["columns"])
        statements = [f"create table {table} ({types})", *comments("table", table, model)]
        connection.execute(";".join(statements))


def comments(kind: str, relation: str, model: Mapping[str, Any]) -> Iterator[str]:
    """The statements that describe a table or view as the model's properties do."""
    yield f"comment on {kind} {relation} is {literal(model['description'])}"
    for column in model["columns"]:
        name = identifier(column["name"])
        yield f"comment on column {relation}.{name} is {literal(column['description'])}"
