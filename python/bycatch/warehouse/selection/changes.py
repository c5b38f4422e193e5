"""Which models a refresh has to build again: those downstream of what changed.

A model with the tag `gate` is small, and is evaluated here first. If it comes out as it was, the
change goes no further that way. So a new mortality rate leaves the codes, and the trips, alone.
Nor does a change pass through a model of a feature that was not in use, and still is not, or reach
a model by way of a setting that it does not read.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from bycatch.database import Connection, identifier, records, scalar
from bycatch.sources.cache import digest
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.project import built_relation, has_typed_columns, place_of
from bycatch.warehouse.selection.graph import Graph, Node

_SETTINGS = "stg_settings"
_WHAT_MOVED = ["estimate_changes", "scenario_changes"]  # the only tables made from the history


class Origins(NamedTuple):
    """What a warehouse is built from."""

    sources: dict[str, str]  # the digest of each dbt source, by its name such as raw.logbook
    unused: list[str]  # features


@dataclass(frozen=True)
class Selection:
    """What dbt is to build."""

    models: list[str]
    tests: list[str]  # of tests/data
    empty: list[str]  # known to have no rows, and made from their columns without dbt
    absent: list[str] = field(default_factory=list)  # of unused features, and read by nothing


def source_digests(
    connection: Connection, graph: Graph, of_views: Mapping[str, str]
) -> dict[str, str]:
    """The loader gives those of its views. A table's is that of its rows, in any order."""
    tables = " union all ".join(
        f"select '{name}', count(*), sum(hash(hash(t))) from {identifier(*name.split('.'))} as t"
        for name in sorted(graph.sources - of_views.keys())
    )
    return {**of_views, **{row[0]: digest(row) for row in connection.execute(tables).fetchall()}}


def select(
    connection: Connection, graph: Graph, evaluator: Evaluator, before: Origins | None, now: Origins
) -> Selection:
    """`before` is None unless the database has all that a refresh from those origins built.

    The evaluator is left with the models that have not changed.
    """
    changed = {n for n in now.sources if not before or before.sources.get(n) != now.sources[n]}
    if before and before.unused == now.unused and all(n.startswith("history.") for n in changed):
        return Selection([], [], _WHAT_MOVED)
    has_settings = before and _SETTINGS in graph.models
    settings = _changed_settings(connection, evaluator) if has_settings else None
    hollow, absent = _spared(graph, now.unused)
    newly_read = _spared(graph, before.unused)[1] - absent if before else set()

    def reads_a_change(node: Node) -> bool:
        is_spared = node.settings and settings is not None and settings.isdisjoint(node.settings)
        return not changed.isdisjoint(node.parents - {_SETTINGS} if is_spared else node.parents)

    def has_changed(name: str, node: Node) -> bool:
        if before is None or name in newly_read:
            return True
        if node.needs in (*before.unused, *now.unused):
            return (node.needs in before.unused) != (node.needs in now.unused)
        if node.is_gate and reads_a_change(node):
            return _differ(connection, evaluator.ref(name), built_relation(name))
        return reads_a_change(node)

    for name, node in graph.models.items():
        if has_changed(name, node):
            changed.add(name)
        elif node.is_stored:
            evaluator.take_as_built(name, built_relation(name))
    tests = {
        n: t for n, t in graph.tests.items() if t.needs not in now.unused and reads_a_change(t)
    }
    made = _to_make(graph, changed, {parent for test in tests.values() for parent in test.parents})
    return Selection(
        [name for name in made if name not in hollow | absent],
        sorted(tests),
        [name for name in made if name in hollow],
        [name for name in made if name in absent],
    )


def _to_make(graph: Graph, changed: set[str], read: set[str]) -> list[str]:
    """The models that changed and, where it is not stored, what they or the tests `read`."""
    made: list[str] = []
    for name, node in reversed(graph.models.items()):
        if name in changed or (name in read and not node.is_stored):
            read = read | node.parents
            made = made if node.is_ephemeral else [name, *made]
    return made


def _spared(graph: Graph, unused: list[str]) -> tuple[set[str], set[str]]:
    """Of the models of unused features: those that are made empty, and those that nothing reads."""
    hollow, absent, read = set(), set(), set[str]()
    for name, node in reversed(graph.models.items()):
        if node.needs in unused:
            if name not in read and place_of(name)[0] != "main":
                absent.add(name)
                continue
            if node.is_stored and has_typed_columns(name):
                hollow.add(name)
                continue
        read |= node.parents
    return hollow, absent


def _changed_settings(connection: Connection, evaluator: Evaluator) -> set[str]:
    relations = evaluator.ref(_SETTINGS), built_relation(_SETTINGS)
    (now,), (before,) = (records(connection, f"from {relation}") for relation in relations)
    return {name for name in now if now[name] != before[name]}


def _differ(connection: Connection, one: str, other: str) -> bool:
    unmatched = (
        f"(from {one} except all from {other}) union all (from {other} except all from {one})"
    )
    return bool(scalar(connection, f"select exists ({unmatched})"))
