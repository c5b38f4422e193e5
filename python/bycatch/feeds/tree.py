"""Users' SQL as DuckDB parses it, so that its parts can be checked, changed or run alone."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import duckdb

from bycatch.database import Connection, scalar

Node = dict[str, Any]


@contextmanager
def if_it_runs() -> Iterator[None]:
    """The query itself has run, so a part or variant of it that fails is no fault of the user's."""
    try:
        yield
    except (duckdb.InterruptException, duckdb.InternalException, duckdb.FatalException):
        raise
    except duckdb.Error:
        pass


class Part(NamedTuple):
    node: Node
    ctes: Node  # the named queries that it can see
    above: tuple[Node, ...]  # the select that it is in, and then the nodes down to it


class Tree:
    """That of a pivot which does not list its columns has no parts."""

    def __init__(self, connection: Connection, sql: str) -> None:
        self.connection = connection
        self.root: Node = json.loads(scalar(connection, "select json_serialize_sql(?)", [sql]))

    @property
    def select(self) -> Node:
        node: Node = self.root["statements"][0]["node"]
        return node

    @property
    def sql(self) -> str:
        written = scalar(self.connection, "select json_deserialize_sql(?)", [json.dumps(self.root)])
        return str(written)

    def parts(self, kind: str) -> list[Part]:
        return [part for part in walk(self.root) if part.node.get("type") == kind]

    def reading(self, table: Node, ctes: Node, select: str = "*") -> str:
        """SQL that selects from one table expression."""
        probe = Tree(self.connection, f"select {select}")
        probe.select.update(from_table=table, cte_map={"map": list(ctes.values())})
        return probe.sql

    def count(self, table: Node, ctes: Node) -> int:
        return int(scalar(self.connection, self.reading(table, ctes, "count(*)")))

    def names(self, table: Node, ctes: Node) -> set[str]:
        """Of a table expression's columns."""
        return {name.lower() for name in self.connection.sql(self.reading(table, ctes)).columns}

    def aliased(self) -> dict[str, list[Node]]:
        """The expressions that have each alias, in all its selects."""
        found: dict[str, list[Node]] = {}
        for select, _, _ in self.parts("SELECT_NODE"):
            for item in select["select_list"]:
                if item["alias"]:
                    found.setdefault(item["alias"].lower(), []).append(item)
        return found

    def made_of(self, name: str) -> set[str]:
        """The tables' columns from which a name is worked out. `count(*)` stands for a count."""
        aliased = self.aliased()

        def parts(name: str, seen: frozenset[str]) -> Iterator[str]:
            if name in seen or name not in aliased:
                yield name
                return
            for node, _, _ in walk(aliased[name]):
                if node.get("class") == "COLUMN_REF":
                    yield from parts(node["column_names"][-1].lower(), seen | {name})
                elif node.get("function_name") == "count_star":
                    yield "count(*)"

        return set(parts(name.lower(), frozenset()))


def walk(tree: object, ctes: Node | None = None, above: tuple[Node, ...] = ()) -> Iterator[Part]:
    ctes = ctes or {}
    if isinstance(tree, dict):
        for cte in tree.get("cte_map", {}).get("map", ()):
            yield from walk(cte, ctes)
            ctes = ctes | {cte["key"].lower(): cte}
        yield Part(tree, ctes, above)
        above = (tree,) if tree.get("type") == "SELECT_NODE" else (*above, tree)
        tree = [part for key, part in tree.items() if key != "cte_map"]
    for part in tree if isinstance(tree, list) else ():
        yield from walk(part, ctes, above)


def columns_in(expression: Node) -> list[list[str]]:
    """Each as its qualifiers and name."""
    found = (part.node for part in walk(expression) if part.node.get("class") == "COLUMN_REF")
    return [[name.lower() for name in node["column_names"]] for node in found]


def conjuncts(condition: Node | None) -> list[Node]:
    if condition and condition["type"] == "CONJUNCTION_AND":
        return [part for child in condition["children"] for part in conjuncts(child)]
    return [condition] if condition else []


def conjunction(parts: list[Node]) -> Node | None:
    if len(parts) < 2:
        return next(iter(parts), None)
    return {"class": "CONJUNCTION", "type": "CONJUNCTION_AND", "alias": "", "children": parts}
