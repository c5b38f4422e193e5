"""What each of our models and data tests reads, as dbt's manifest has it."""

from collections.abc import Mapping
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

from bycatch.errors import BycatchError
from bycatch.warehouse import history

_MATERIALIZATIONS = ("table", "view", "ephemeral", "seed", "test")


class Node(NamedTuple):
    parents: frozenset[str]  # models, and sources by their names, such as raw.logbook
    is_stored: bool  # in the published warehouse
    is_ephemeral: bool
    is_gate: bool
    needs: str | None  # the feature without which it is empty


class Graph(NamedTuple):
    models: dict[str, Node]  # with the seeds, each after its parents
    tests: dict[str, Node]  # of tests/data

    @classmethod
    def of(cls, outline: Mapping[str, Mapping[str, Any]]) -> "Graph":
        """From the nodes that `dbt_worker.outline` takes from a manifest."""
        if faults := [f"{n['file']} {f}" for name, n in outline.items() if (f := _fault(name, n))]:
            raise BycatchError(
                "\n".join(faults) + "\nA refresh builds a model only when what it reads has "
                "changed, so that would be skipped or lost. Put it in a workspace's dbt/."
            )
        tests = {name: _node(n) for name, n in outline.items() if n["materialized"] == "test"}
        models = {name: _node(n) for name, n in outline.items() if name not in tests}
        parents = {name: sorted(models[name].parents) for name in sorted(models)}
        order = TopologicalSorter(parents).static_order()
        return cls({name: models[name] for name in order if name in models}, tests)

    @property
    def sources(self) -> set[str]:
        nodes = (*self.models.values(), *self.tests.values())
        return {parent for node in nodes for parent in node.parents if "." in parent}

    @property
    def stored_relations(self) -> set[history.Relation]:
        """Where the models are that a published warehouse keeps."""
        return {history.place_of(name) for name, node in self.models.items() if node.is_stored}


def _node(given: Mapping[str, Any]) -> Node:
    is_ephemeral = given["materialized"] == "ephemeral"
    reads_files = given["materialized"] == "view" and given["place"][0] == "staging"
    features = (tag.removeprefix("needs_") for tag in given["tags"] if tag.startswith("needs_"))
    return Node(
        frozenset(given["parents"]),
        not (is_ephemeral or reads_files or given["materialized"] == "test"),
        is_ephemeral,
        "gate" in given["tags"],
        next(features, None),
    )


def _fault(name: str, node: Mapping[str, Any]) -> str | None:
    """What a model does beside being a function of its parents, in the place of its folder."""
    if node["has_hooks"]:
        return "has a hook."
    if node["materialized"] not in _MATERIALIZATIONS:
        return f"is materialized as {node['materialized']}."
    if node["materialized"] != "test" and tuple(node["place"]) != history.place_of(name):
        return "has a schema or an alias of its own."
    return None
