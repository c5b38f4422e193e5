"""Which models a refresh has to build again: those downstream of what changed.

A model with the tag `gate` is small, and is evaluated here first. If it comes out as it was, the
change goes no further that way. So a new mortality rate leaves the codes, and the trips, alone.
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

Digests = dict[str, str]  # of the dbt sources, by their names such as raw.logbook


class _Node(NamedTuple):
    parents: frozenset[str]  # models, and sources by their names
    is_stored: bool  # in the published warehouse
    is_ephemeral: bool
    is_gate: bool


@dataclass(frozen=True)
class Selection:
    """What dbt is to build. It also runs each of these models' own tests."""

    models: list[str]
    tests: list[str]  # of tests/data
    skipped_tests: list[str]


def _node(path: Path) -> _Node:
    text = path.read_text("utf-8") if path.suffix != ".csv" else ""
    sources = (".".join(name) for name in re.findall(r"source\('(\w+)', '(\w+)'\)", text))
    parents = frozenset([*re.findall(r"""\bref\(['"](\w+)['"]\)""", text), *sources])
    is_ephemeral = "materialized='ephemeral'" in text
    reads_files = "materialized='view'" in text and "staging" in path.parts
    return _Node(parents, not (is_ephemeral or reads_files), is_ephemeral, "['gate']" in text)


@cache
def project_graph() -> tuple[dict[str, _Node], dict[str, _Node]]:
    """The models and seeds, each after its parents, and the data tests."""
    nodes = {name: _node(path) for name, path in project_files().items()}
    order = TopologicalSorter({name: node.parents for name, node in nodes.items()}).static_order()
    tests = {path.stem: _node(path) for path in PROJECT.glob("tests/data/*.sql")}
    return {name: nodes[name] for name in order if name in nodes}, tests


def source_digests(connection: Connection, of_views: Mapping[str, str]) -> Digests:
    """The loader gives those of its views. A table's is that of its rows, in any order."""
    models, _ = project_graph()
    names = {parent for node in models.values() for parent in node.parents if "." in parent}
    tables = " union all ".join(
        f"select '{name}', count(*), sum(hash(hash(t))) from {identifier(*name.split('.'))} as t"
        for name in sorted(names - of_views.keys())
    )
    return {**of_views, **{row[0]: digest(row) for row in connection.execute(tables).fetchall()}}


def select(
    connection: Connection, preview: Preview, before: Digests | None, now: Digests
) -> Selection:
    """`before` is None unless the database has all that a refresh from those sources built.

    The preview is left with the models that have not changed.
    """
    models, tests = project_graph()
    changed = {name for name in now if before is None or before.get(name) != now[name]}
    for name, node in models.items():
        is_changed = before is None or not changed.isdisjoint(node.parents)
        if before is not None and is_changed and node.is_gate:
            is_changed = _differ(connection, preview.ref(name), history.built_relation(name))
        if is_changed:
            changed.add(name)
        elif node.is_stored:
            preview.take_as_built(name, history.built_relation(name))
    wanted = {name for name, node in tests.items() if not changed.isdisjoint(node.parents)}
    return Selection(
        [
            n
            for n, node in models.items()
            if not node.is_ephemeral and (n in changed or not node.is_stored)
        ],
        sorted(wanted),
        sorted(tests.keys() - wanted),
    )


def stored_relations() -> set[history.Relation]:
    """Where the models are that a published warehouse keeps."""
    models, _ = project_graph()
    return {history.place_of(name) for name, node in models.items() if node.is_stored}


def _differ(connection: Connection, one: str, other: str) -> bool:
    unmatched = (
        f"(from {one} except all from {other}) union all (from {other} except all from {one})"
    )
    return bool(scalar(connection, f"select exists ({unmatched})"))
