"""What each of our models and data tests reads, as dbt's manifest has it."""

from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from typing import Any, NamedTuple

from bycatch.database import identifier
from bycatch.errors import BycatchError
from bycatch.warehouse.project import Relation, place_of

_MATERIALIZATIONS = ("table", "view", "ephemeral", "seed", "test")


class Node(NamedTuple):
    parents: frozenset[str]  # models, and sources by their names, such as raw.logbook
    is_stored: bool  # in the published warehouse
    is_ephemeral: bool
    is_gate: bool
    needs: str | None  # the feature without which it is empty
    settings: frozenset[str]  # the columns of stg_settings that it reads, if it names them
    keys: Sequence[str]  # the query of each of its `unique_key` tests


class Graph(NamedTuple):
    models: dict[str, Node]  # with the seeds, each after its parents
    tests: dict[str, Node]  # of tests/data

    @classmethod
    def of(cls, outline: Mapping[str, Mapping[str, Any]]) -> "Graph":
        """From the nodes that `worker.outline` takes from a manifest."""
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
    def stored_relations(self) -> set[Relation]:
        """Where the models are that a published warehouse keeps."""
        return {place_of(name) for name, node in self.models.items() if node.is_stored}


def _node(given: Mapping[str, Any]) -> Node:
    is_ephemeral = given["materialized"] == "ephemeral"
    reads_files = given["materialized"] == "view" and given["place"][0] == "staging"

    def tagged(prefix: str) -> list[str]:
        return [tag.removeprefix(prefix) for tag in given["tags"] if tag.startswith(prefix)]

    return Node(
        frozenset(given["parents"]),
        not (is_ephemeral or reads_files or given["materialized"] == "test"),
        is_ephemeral,
        "gate" in given["tags"],
        next(iter(tagged("needs_")), None),
        frozenset(tagged("setting_")),
        [_copies(given["place"], *key) for key in given["keys"]],
    )


def _copies(place: Sequence[str], columns: Sequence[str], where: str | None) -> str:
    """Whether any key is in several rows. Hashes group faster, and leave few keys to compare."""
    key, rows = ", ".join(columns), f"from {identifier(*place)} where ({where or 'true'})"
    repeated = "group by all having count(*) > 1"
    alike = f"hash({key}) in (select hash({key}) {rows} {repeated})"
    return f"select exists (select {key} {rows} and {alike} {repeated})"


def _fault(name: str, node: Mapping[str, Any]) -> str | None:
    """What a model does beside being a function of its parents, in the place of its folder."""
    if node["has_hooks"]:
        return "has a hook."
    if node["materialized"] not in _MATERIALIZATIONS:
        return f"is materialized as {node['materialized']}."
    if node["materialized"] != "test" and tuple(node["place"]) != place_of(name):
        return "has a schema or an alias of its own."
    return None
