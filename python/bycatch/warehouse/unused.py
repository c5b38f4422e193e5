"""Features that a workspace does not use. A model with the tag `needs_<feature>` is then empty."""

from collections.abc import Iterable

import yaml

from bycatch.database import Connection, identifier, literal
from bycatch.settings import Settings
from bycatch.warehouse.history import built_relation
from bycatch.warehouse.preview import project_files


def unused_features(settings: Settings) -> list[str]:
    in_use = {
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
        columns = {identifier(column["name"]): column for column in model["columns"]}
        types = ", ".join(f"{name} {column['data_type']}" for name, column in columns.items())
        described = {f"table {table}": model}
        described |= {f"column {table}.{name}": column for name, column in columns.items()}
        comments = (f"comment on {k} is {literal(v['description'])}" for k, v in described.items())
        connection.execute(";".join([f"create table {table} ({types})", *comments]))
