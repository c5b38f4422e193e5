"""A query as DuckDB parses it, so that its parts can be run alone, or changed."""

import json
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import duckdb

from bycatch.database import Connection, scalar

Node = dict[str, Any]
OTHER = {"left": "right", "right": "left"}  # the sides of a join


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

    def made_of(self, name: str) -> set[str]:
        """The tables' columns from which a name is worked out. `count(*)` stands for a count."""
        aliased = defaultdict(list)
        for select, _, _ in self.parts("SELECT_NODE"):
            for item in select["select_list"]:
                aliased[item["alias"].lower()].append(item)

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

    def cells_unpivoted_away(self) -> int:
        """How many empty cells its unpivots drop."""
        lost = 0
        for node, ctes, _ in self.parts("PIVOT"):
            if node["unpivot_names"] and not node["include_nulls"]:
                with if_it_runs():  # one that needs more of the query than its `with`
                    lost += self.count(node | {"include_nulls": True}, ctes) - self.count(
                        node, ctes
                    )
        return lost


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


def links_in_where(join: Part) -> list[Node]:
    """For `from a, b where a.key = b.key`."""
    left, right = (
        {(p.node.get("alias") or p.node.get("table_name", "")).lower() for p in walk(join.node[s])}
        for s in OTHER
    )
    return [
        test
        for test in conjuncts(join.above[0]["where_clause"])
        if test["type"] == "COMPARE_EQUAL"
        and (tables := {column[0] for column in columns_in(test)}) <= left | right
        and tables & left
        and tables & right
    ]


def name_of(table: Node) -> str:
    names = (part.node.get("table_name") for part in walk(table))
    return " and ".join(dict.fromkeys(filter(None, names))) or table["alias"] or "its list"
