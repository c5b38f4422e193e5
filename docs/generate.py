"""Writes the manual's tables of checks, settings and relations, from where each is defined.

A page asks for a table with `<!-- generated: NAME -->`, and `<!-- end -->` closes it.
"""

import csv
import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import groupby
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

import yaml
from pydantic import BaseModel
from pydantic.fields import FieldInfo

from bycatch.settings import FileSettings, FisherySettings, IndexSettings, Settings
from bycatch.settings.presets import GENERAL, GENERAL_FISHERY

ROOT = Path(__file__).resolve().parents[1]
SUBJECTS = ["scenarios", "discards", "effort", "effects", "planning", "operations", "indices"]


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [
        "|" + "".join(f" {cell} |" if cell else " |" for cell in row) for row in (header, *rows)
    ]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def checks() -> str:
    def row(check: dict[str, str]) -> list[str]:
        mark = " (note)" if check["severity"] == "note" else ""
        return [f"`{check['check_name']}`{mark}", check["fires_when"]]

    seed = csv.DictReader((ROOT / "seeds/quality_checks.csv").read_text("utf-8").splitlines())
    return "\n\n".join(
        f"## {group}\n\n" + table(["Check", "Fires when"], map(row, members))
        for group, members in groupby(seed, lambda check: check["check_group"])
    )


def settings(section: type[BaseModel], general: Mapping[str, Any]) -> str:
    def shown(value: object) -> str:
        if value is None:
            return "off"
        return f"`{yaml.safe_dump([value], default_flow_style=True).strip()[1:-1]}`"

    def row(key: str, field: FieldInfo) -> list[str]:
        if not field.description:
            raise ValueError(f"{section.__name__}.{key} needs a docstring")
        kinds = [field.annotation, *get_args(field.annotation)]
        values = [
            value for kind in kinds if get_origin(kind) is Literal for value in get_args(kind)
        ]
        meaning = " ".join(field.description.split()).removesuffix(".")
        default = "required" if field.is_required() else ""
        if not (default or field.default_factory or field.default is None):
            default = shown(field.default)
        if key in general:
            default = f"{default or 'off'} ({shown(general[key])})"
        choices = f": {', '.join(map(shown, values))}" if values else ""
        return [f"`{key}`", meaning + choices, default]

    rows = [row(*item) for item in section.model_fields.items()]
    width = 3 if any(default for *_, default in rows) else 2
    return table(["Key", "Meaning", "Default"][:width], [cells[:width] for cells in rows])


def relations() -> str:
    def row(model: Mapping[str, Any]) -> list[str]:
        sentence = " ".join(model["description"].split()).split(". ")[0].removesuffix(".")
        return [f"`{model['name']}`", sentence.removeprefix("One row per ")]

    def section(folder: Path) -> str:
        files = (yaml.safe_load(path.read_bytes()) for path in folder.glob("*.yml"))
        models = {model["name"]: model for file in files for model in file["models"]}
        rows = (row(models[name]) for name in sorted(models))
        return f"### {folder.name.capitalize()}\n\n" + table(["Relation", "One row per"], rows)

    folders = {path.parent for path in ROOT.glob("models/marts/*/*.yml")}
    return "\n\n".join(map(section, sorted(folders, key=lambda path: SUBJECTS.index(path.name))))


TABLES: dict[str, Callable[[], str]] = {
    "checks": checks,
    "relations": relations,
    "settings": partial(settings, Settings, GENERAL),
    "fisheries": partial(settings, FisherySettings, GENERAL_FISHERY),
    "feeds": partial(settings, FileSettings, {}),
    "indices": partial(settings, IndexSettings, {}),
}


def current(page: str) -> str:
    """The page, with each table that it asks for written afresh."""
    return re.sub(
        r"(<!-- generated: (\w+) -->).*?(<!-- end -->)",
        lambda found: f"{found[1]}\n\n{TABLES[found[2]]()}\n\n{found[3]}",
        page,
        flags=re.S,
    )


if __name__ == "__main__":
    for path in ROOT.glob("docs/*.md"):
        path.write_text(current(path.read_text("utf-8")), "utf-8", newline="\n")
