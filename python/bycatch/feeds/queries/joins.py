"""The sides of a query's joins, for trials of whether they lose rows or multiply them."""

from collections.abc import Iterator
from typing import Self

from bycatch.feeds.queries.trials import Trials
from bycatch.feeds.tree import Node, Part, columns_in, conjunction, conjuncts, if_it_runs, walk

OTHER = {"left": "right", "right": "left"}


class JoinSide:
    """One side of one join, in a copy of the query that it is free to change."""

    def __init__(self, trials: Trials, place: int, side: str) -> None:
        self.trials, self.side, self.tree = trials, side, trials.tree()
        self.join, self.ctes, self.above = part = self.tree.parts("JOIN")[place]
        self.own, self.other = self.join[side], self.join[OTHER[side]]
        self.linked = dict(self.join)  # with its condition, wherever the query has that
        if self.join["ref_type"] == "CROSS" and (links := _links_in_where(part)):
            self.linked.update(ref_type="REGULAR", condition=conjunction(links))

    @classmethod
    def of_each_join(cls, trials: Trials) -> Iterator[list[Self]]:
        for place in range(len(trials.tree().parts("JOIN"))):
            yield [cls(trials, place, side) for side in OTHER]

    @property
    def has_key(self) -> bool:
        join = self.linked
        return bool(join["condition"] or join["using_columns"] or join["ref_type"] == "NATURAL")

    def joined(self, kind: str, left: Node, right: Node) -> Node:
        return self.linked | {"left": left, "right": right, "join_type": kind}

    def count(self, kind: str, left: Node, right: Node) -> int:
        return self.tree.count(self.joined(kind, left, right), self.ctes)

    def example(self, places: str) -> str:
        """The first `_file` and `_line` that this SQL selects, if it can."""
        with if_it_runs():
            first = f"from ({places}) where _file is not null order by all limit 1"
            for file, line in self.trials.connection.execute(first).fetchall():
                return f", such as {file}, line {line}"
        return ""


def _links_in_where(join: Part) -> list[Node]:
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
