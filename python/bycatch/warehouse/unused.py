"""Features that a workspace does not use. A model with the tag `needs_<feature>` is then empty."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

import yaml

from bycatch.database import Connection, identifier, literal
from bycatch.settings import Settings
from bycatch.warehouse.history import built_relation, place_of
from bycatch.warehouse.preview import project_files


def unused_features(
    settings: Settings, feeds: Iterable[str] = (), has_versions: bool = False
) -> list[str]:
    """`feeds` are those that have a file."""
    in_use = {
        "versions": has_versions,
        "lengths": "observer_lengths" in feeds,
        "fractions": settings.discard_fractions,
        "observer_effects": settings.observer_effects,
        "indices": settings.indices,
        "model": settings.model,
        "strata": settings.strata or settings.pooling == "stratified",
    }
    return [feature for feature, setting in in_use.items() if not setting]


@cache
def typed_properties(name: str) -> Mapping[str, Any] | None:
    """A model's properties, if they are in a file of its name and give each column a type."""
    path = project_files()[name].with_suffix(".yml")
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    models = yaml.load(path.read_bytes(), loader)["models"] if path.exists() else []
    model: dict[str, Any] = next((model for model in models if model["name"] == name), {})
    columns = model.get("columns")
    return model if columns and all("data_type" in column for column in columns) else None


def create_empty(connection: Connection, models: Iterable[str]) -> None:
    """Make tables from their typed properties. Public ones get their comments, as from dbt."""
    for name in models:
        model, table, schema = typed_properties(name), built_relation(name), place_of(name)[0]
        assert model
        types = ", ".join(f"{identifier(c['name'])} {c['data_type']}" for c in model["columns"])
        statements = [f"create schema if not exists {schema}", f"create table {table} ({types})"]
        statements += comments("table", table, model) if schema == "main" else ()
        connection.execute(";".join(statements))


def comments(kind: str, relation: str, model: Mapping[str, Any]) -> Iterator[str]:
    """The statements that describe a table or view as the model's properties do."""
    yield f"comment on {kind} {relation} is {literal(model['description'])}"
    for column in model["columns"]:
        name = identifier(column["name"])
        yield f"comment on column {relation}.{name} is {literal(column['description'])}"
