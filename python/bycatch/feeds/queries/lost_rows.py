"""Rows that an inner join drops because they find no partner.

A filter is meant, wherever it stands, and so are a lookup's unused rows. So a row is lost only if
it is of the table that the feed is about, has no partner even in the unfiltered other table, and
would reach the feed through an outer join.
"""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy

from bycatch.feeds.queries.tree import (
    OTHER,
    Node,
    Tree,
    columns_in,
    conjunction,
    conjuncts,
    if_it_runs,
    links_in_where,
    name_of,
    walk,
)
from bycatch.feeds.queries.trials import WHOLE, Totals, Trials, largest_change
from bycatch.sources.notes import Note

_SHARE_TOLD, _SHARE_OF_A_PART = 0.02, 0.05


def lost_in_joins(trials: Trials, subjects: Sequence[str]) -> Iterator[Note]:
    """`subjects` are columns of the result. The first that varies says what a row is about."""
    tree = Tree(trials.sandbox.connection, trials.query.select)
    for place, (node, _, _) in enumerate(tree.parts("JOIN")):
        for side in OTHER if node["join_type"] == "INNER" else ():
            with if_it_runs():  # a side that cannot stand alone, such as an unnest
                if detail := _Join(trials, place, side).loss(subjects):
                    yield Note("rows_lost_in_join", detail)


class _Join:
    """One side of one join, in a copy of the query that it is free to change."""

    def __init__(self, trials: Trials, place: int, side: str) -> None:
        self.trials, self.side, self.connection = trials, side, trials.sandbox.connection
        self.tree = Tree(self.connection, trials.query.select)
        self.join, self.ctes, self.above = part = self.tree.parts("JOIN")[place]
        if self.join["ref_type"] == "CROSS" and (links := links_in_where(part)):
            self.join.update(ref_type="REGULAR", condition=conjunction(links))
        tests = conjuncts(self.join["condition"])
        self.filters = [test for test in tests if len(columns_in(test)) < 2]
        self.join["condition"] = conjunction([test for test in tests if test not in self.filters])
        self.own, self.other = self.join[side], _unfiltered(self.join[OTHER[side]], self.ctes)

    def loss(self, subjects: Sequence[str]) -> str | None:
        join, tree, ctes = self.join, self.tree, self.ctes
        if not (join["condition"] or join["using_columns"] or join["ref_type"] == "NATURAL"):
            return None
        unmatched = join | {"left": self.own, "right": self.other, "join_type": "ANTI"}
        with self.trials.sandbox.views.tolerant():
            is_subject, is_rival = (self._gives(t, subjects) for t in (self.own, self.other))
            if (is_rival and not is_subject) or not (lost := tree.count(unmatched, ctes)):
                return None
            rows = tree.count(self.own, ctes)
            if not is_subject and not self._is_finer(rows, lost):
                return None
            example = self._first(unmatched)
        partner = name_of(join[OTHER[self.side]])
        inner, outer = self._both_ways()
        actual = self.trials.by_part()
        whole = {
            part: {
                name: now + outer[part][name] - inner[part][name]
                for name, now in actual[part].items()
            }
            for part in [WHOLE, *outer]
        }
        shares = {part: largest_change(actual[part], whole[part])[1] for part in whole}
        part = WHOLE if shares[WHOLE] >= _SHARE_TOLD else max(shares, key=shares.__getitem__)
        if shares[part] < (_SHARE_OF_A_PART if part else _SHARE_TOLD):
            return None
        return (
            f"{self.trials.query.file}: {lost:,} of {rows:,} rows of {name_of(self.own)} "
            f"({lost / rows:.0%}) have no match in {partner}"
            f"{example}. With them, {self.trials.told(whole[part], actual[part], part)}."
        )

    def _gives(self, table: Node, subjects: Sequence[str]) -> bool:
        """Whether the table has all the columns from which the query makes its subject."""
        has = self.tree.names(table, self.ctes)
        made = {
            item["alias"].lower(): {column[-1] for column in columns_in(item)}
            for select, _, _ in self.tree.parts("SELECT_NODE")
            for item in select["select_list"]
            if item["alias"]
        }

        def gives(name: str, seen: frozenset[str]) -> bool:
            parts = made.get(name) if name not in seen else None
            return name in has or bool(parts and all(gives(p, seen | {name}) for p in parts))

        varying = (name.lower() for name in subjects if made.get(name.lower()) != set())
        return gives(next(varying, ""), frozenset())

    def _is_finer(self, rows: int, lost: int) -> bool:
        """Whether more of its rows match than of the other's or, if as many, fewer are left."""
        matching = self.join | {"left": self.other, "right": self.own, "join_type": "SEMI"}
        matched, others = (self.tree.count(t, self.ctes) for t in (matching, self.other))
        return (rows - lost, -lost) >= (matched, matched - others) or rows == lost

    def _first(self, unmatched: Node) -> str:
        with if_it_runs():
            places = self.tree.reading(unmatched, self.ctes, "_file, _line")
            for file, line in self.connection.execute(f"{places} order by all limit 1").fetchall():
                return f", such as {file}, line {line}"
        return ""

    def _both_ways(self) -> Iterator[Mapping[str, Totals]]:
        """The totals with this join as it is, and as an outer one. Later joins keep its rows."""
        select, *path = self.above
        self.join[OTHER[self.side]] = self.other
        for parent, child in zip(path, [*path, self.join][1:], strict=True):
            if parent.get("join_type") == "INNER" and parent["ref_type"] != "CROSS":
                parent["join_type"] = "LEFT" if parent["left"] is child else "RIGHT"
        # A test of the missing partner is unknown, and so does not show that the row is unwanted.
        if tests := conjunction([*conjuncts(select["where_clause"]), *self.filters]):
            (lenient,) = Tree(self.connection, "select coalesce(x, true)").select["select_list"]
            lenient["children"][0] = tests
            select["where_clause"] = lenient
        for kind in ("INNER", self.side.upper()):
            self.join["join_type"] = kind
            yield self.trials.by_part(self.tree.sql)


def _unfiltered(table: Node, ctes: Node) -> Node:
    """A copy in which named queries are written out, and none has a `where` or the like."""
    table = deepcopy(table)
    for node, own_ctes, _ in list(walk(table)):
        name = node["table_name"].lower() if node.get("type") == "BASE_TABLE" else None
        if name in ctes and name not in own_ctes and not node["schema_name"]:
            earlier = dict(list(ctes.items())[: list(ctes).index(name)])
            named = ctes[name]["value"]
            node.update(
                type="SUBQUERY",
                alias=node["alias"] or name,
                subquery=_unfiltered(named["query"], earlier),
                column_name_alias=node["column_name_alias"] or named["aliases"],
            )
        elif node.get("type") == "SELECT_NODE":
            node.update(having=None, qualify=None)
            if all(part.node.get("ref_type") != "CROSS" for part in walk(node["from_table"])):
                node["where_clause"] = None
            while node["from_table"].get("join_type") in ("SEMI", "ANTI"):
                node["from_table"] = node["from_table"]["left"]
    return table
