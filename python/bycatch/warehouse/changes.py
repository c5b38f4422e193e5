"""Which models a refresh has to build again: those downstream of what changed.

A model with the tag `gate` is small, and is evaluated here first. If it comes out as it was, the
change goes no further that way. So a new mortality rate leaves the codes, and the trips, alone.
Nor does a change pass through a model of a feature that was not in use, and still is not.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from typing import NamedTuple

from bycatch.database import Connection, identifier, scalar
from bycatch.sources.cache import digest
from bycatch.warehouse import history
from bycatch.warehouse.preview import Preview, project_files
from bycatch.workspace import PROJECT


class Origins(NamedTuple):
    """What a warehouse is built from."""

    sources: dict[str, str]  # the digest of each dbt source, by its name such as raw.logbook
    unused: list[str]  # features


class _Node(NamedTuple):
    parents: frozenset[str]  # models, and sources by their names
    is_stored: bool  # in the published warehouse
    is_ephemeral: bool
    is_gate: bool
    needs: str | None  # the feature without which it is empty


@dataclass(frozen=True)
class Selection:
    """What dbt is to build. It also runs each of these models' own tests."""

    models: list[str]
    tests: list[str]  # of tests/data
    skipped_tests: list[str]
    empty: list[str]  # public models of unused features, which need no building
    is_full: bool


def _node(path: Path) -> _Node:
    text = path.read_text("utf-8") if path.suffix != ".csv" else ""
    sources = (".".join(name) for name in re.findall(r"source\('(\w+)', '(\w+)'\)", text))
    parents = frozenset([*re.findall(r"""\bref\(['"](\w+)['"]\)""", text), *sources])
    is_ephemeral = "materialized='ephemeral'" in text
    reads_files = "materialized='view'" in text and "staging" in path.parts
    needs = re.search(r"""tags=\[['"]needs_(\w+)""", text)
    is_stored = not (is_ephemeral or reads_files)
    return _Node(parents, is_stored, is_ephemeral, "['gate']" in text, needs[1] if needs else None)


@cache
def project_graph() -> tuple[dict[str, _Node], dict[str, _Node]]:
    """The models and seeds, each after its parents, and the data tests."""
    nodes = {name: _node(path) for name, path in project_files().items()}
    order = TopologicalSorter({name: node.parents for name, node in nodes.items()}).static_order()
    tests = {path.stem: _node(path) for path in PROJECT.glob("tests/data/*.sql")}
    return {name: nodes[name] for name in order if name in nodes}, tests


def source_digests(connection: Connection, of_views: Mapping[str, str]) -> dict[str, str]:
    """The loader gives those of its views. A table's is that of its rows, in any order."""
    models, _ = project_graph()
    names = {parent for node in models.values() for parent in node.parents if "." in parent}
    tables = " union all ".join(
        f"select '{name}', count(*), sum(hash(hash(t))) from {identifier(*name.split('.'))} as t"
        for name in sorted(names - of_views.keys())
    )
    return {**of_views, **{row[0]: digest(row) for row in connection.execute(tables).fetchall()}}


def select(
    connection: Connection, preview: Preview, before: Origins | None, now: Origins
) -> Selection:
    """`before` is None unless the database has all that a refresh from those origins built.

    The preview is left with the models that have not changed.
    """
    models, tests = project_graph()
    changed = {n for n in now.sources if not before or before.sources.get(n) != now.sources[n]}
    for name, node in models.items():
        if before is None:
            is_changed = True
        elif node.needs in before.unused:
            is_changed = node.needs not in now.unused
        elif changed.isdisjoint(node.parents):
            is_changed = node.needs in now.unused
        elif node.is_gate:
            is_changed = _differ(connection, preview.ref(name), history.built_relation(name))
        else:
            is_changed = True
        if is_changed:
            changed.add(name)
        elif node.is_stored:
            preview.take_as_built(name, history.built_relation(name))
    wanted = {name for name, node in tests.items() if not changed.isdisjoint(node.parents)}
    made = [
        n for n, m in models.items() if not m.is_ephemeral and (n in changed or not m.is_stored)
    ]
    empty = [n for n in made if models[n].needs in now.unused and history.place_of(n)[0] == "main"]
    built = [name for name in made if name not in empty]
    return Selection(built, sorted(wanted), sorted(tests.keys() - wanted), empty, not before)


def stored_relations() -> set[history.Relation]:
    """Where the models are that a published warehouse keeps."""
    models, _ = project_graph()
    return {history.place_of(name) for name, node in models.items() if node.is_stored}


def _differ(connection: Connection, one: str, other: str) -> bool:
    unmatched = (
        f"(from {one} except all from {other}) union all (from {other} except all from {one})"
    )
    return bool(scalar(connection, f"select exists ({unmatched})"))
