"""Rows that an inner join drops because they find no partner.

A filter is meant, wherever it stands, and so are a lookup's unused rows. So a row is lost only if
it is of the table that the feed is about, has no partner even in the unfiltered other table, and
would reach the feed through an outer join.
"""

from collections.abc import Iterator, Mapping
from copy import deepcopy
from itertools import chain

from bycatch.feeds.queries.joins import OTHER, JoinSide, name_of
from bycatch.feeds.queries.trials import WHOLE, Totals, Trials, largest_change
from bycatch.feeds.tree import Node, columns_in, conjunction, conjuncts, if_it_runs, walk
from bycatch.sources.notes import Note

_SHARE_TOLD, _SHARE_OF_A_PART = 0.02, 0.05
# The columns that show which of two joined tables a feed is about, most telling first.
_SUBJECTS = {
    "logbook": ("trip_id",),
    "observer_sets": ("set_number", "set_date", "trip_id"),
    "observer_catch": ("weight", "count"),
    "observer_lengths": ("length",),
    "annual_effort": ("effort",),
    "post_release_mortality": ("rate",),
    "reported_discards": ("dead_discards",),
}


def lost_in_joins(trials: Trials) -> Iterator[Note]:
    for side in chain.from_iterable(_Side.of_each_join(trials)):
        with if_it_runs():  # a side that cannot stand alone, such as an unnest
            if side.join["join_type"] == "INNER" and (detail := side.loss()):
                yield Note("rows_lost_in_join", detail)


class _Side(JoinSide):
    def loss(self) -> str | None:
        tests = conjuncts(self.linked["condition"])
        filters = [test for test in tests if len(columns_in(test)) < 2]
        self.linked["condition"] = conjunction([test for test in tests if test not in filters])
        if not self.has_key:
            return None
        partner, self.other = name_of(self.other), _unfiltered(self.other, self.ctes)
        is_subject, is_rival = map(self._gives_subject, (self.own, self.other))
        if (is_rival and not is_subject) or not (lost := self.count("ANTI", self.own, self.other)):
            return None
        rows = self.tree.count(self.own, self.ctes)
        if not is_subject and not self._is_finer(rows, lost):
            return None
        unmatched = self.joined("ANTI", self.own, self.other)
        example = self.example(self.tree.reading(unmatched, self.ctes, "_file, _line"))
        inner, outer = self._both_ways(filters)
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

    def _gives_subject(self, table: Node) -> bool:
        """Whether it has all the columns from which the query makes its first varying subject."""
        has, given = self.tree.names(table, self.ctes), self.trials.given
        made = {
            alias: {column[-1] for column in columns_in(items[-1])}
            for alias, items in self.tree.aliased().items()
        }

        def gives(name: str, seen: frozenset[str]) -> bool:
            parts = made.get(name) if name not in seen else None
            return name in has or bool(parts and all(gives(p, seen | {name}) for p in parts))

        columns = _SUBJECTS.get(self.trials.feed.name, ())
        subjects = (given[column][0].lower() for column in columns if column in given)
        varying = (name for name in subjects if made.get(name) != set())
        return gives(next(varying, ""), frozenset())

    def _is_finer(self, rows: int, lost: int) -> bool:
        """Whether more of its rows match than of the other's or, if as many, fewer are left."""
        matched = self.count("SEMI", self.other, self.own)
        others = self.tree.count(self.other, self.ctes)
        return (rows - lost, -lost) >= (matched, matched - others) or rows == lost

    def _both_ways(self, filters: list[Node]) -> Iterator[Mapping[str, Totals]]:
        """The totals with this join as it is, and as an outer one. Later joins keep its rows."""
        select, *path = self.above
        self.join.update(self.linked | {OTHER[self.side]: self.other})
        for parent, child in zip(path, [*path, self.join][1:], strict=True):
            if parent.get("join_type") == "INNER" and parent["ref_type"] != "CROSS":
                parent["join_type"] = "LEFT" if parent["left"] is child else "RIGHT"
        # A test of the missing partner is unknown, and so does not show that the row is unwanted.
        if tests := conjunction([*conjuncts(select["where_clause"]), *filters]):
            (lenient,) = self.trials.tree("select coalesce(x, true)").select["select_list"]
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
