"""Our own dbt project's models: their files, their properties, and where each is built."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from bycatch.database import identifier
from bycatch.workspace import PROJECT

Relation = tuple[str, str]  # schema and name


@cache
def project_files() -> dict[str, Path]:
    """Each model's and seed's file, by its name."""
    patterns = ("models/**/*.sql", "models/**/*.py", "seeds/*.csv")
    return {path.stem: path for pattern in patterns for path in PROJECT.glob(pattern)}


def properties(name: str) -> Mapping[str, Any]:
    """What the .yml files beside a model say of it."""
    return _properties_in(project_files()[name].parent).get(name, {})


@cache
def _properties_in(folder: Path) -> dict[str, Mapping[str, Any]]:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    files = (yaml.load(path.read_bytes(), loader) for path in folder.glob("*.yml"))
    return {model["name"]: model for file in files for model in file.get("models", [])}


def has_typed_columns(name: str) -> bool:
    return all("data_type" in column for column in properties(name).get("columns", [{}]))


def built_relation(model: str) -> str:
    """Where dbt puts a model or seed."""
    return identifier(*place_of(model))


@cache
def place_of(model: str) -> Relation:
    path = project_files()[model]
    layer = "seeds" if path.suffix == ".csv" else path.relative_to(PROJECT).parts[1]
    return layer.replace("marts", "main"), model
