"""Rows that a join multiplies, because a lookup has their key more than once.

A trip is meant to meet each of its hauls, so a repeat proves nothing. It is a fault only if the
amounts are not the lookup's own, and fall alike whichever of the repeated rows is kept.
"""

from collections.abc import Collection, Iterator

from bycatch.database import identifier, scalar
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
from bycatch.feeds.queries.trials import ROWS, Totals, Trials, differ
from bycatch.sources.notes import Note

Amounts = dict[str, str]  # the query's name for each


def multiplied_in_joins(trials: Trials, amounts: Amounts, given: Collection[str]) -> Iterator[Note]:
    """`given` are the query's names for all the columns that the feed reads."""
    tree = Tree(trials.sandbox.connection, trials.query.select)
    for place, (join, _, _) in enumerate(tree.parts("JOIN")):
        is_plain = join["ref_type"] in ("REGULAR", "NATURAL", "CROSS")
        for side in OTHER if is_plain and join["join_type"] not in ("SEMI", "ANTI") else ():
            with if_it_runs():
                if join[side]["type"] != "JOIN" and (
                    detail := _Lookup(trials, place, side).effect(amounts, given)
                ):
                    yield Note("query_rows_repeated", detail)
                    break


class _Lookup:
    """One side of one join, taken for a lookup, in a copy of the query that it may change."""

    def __init__(self, trials: Trials, place: int, side: str) -> None:
        self.trials, self.side, self.connection = trials, side, trials.sandbox.connection
        self.tree = Tree(self.connection, trials.query.select)
        self.join, self.ctes, _ = part = self.tree.parts("JOIN")[place]
        self.table, self.rows = self.join[side], self.join[OTHER[side]]
        self.alias = self.table["alias"] or self.table.get("table_name") or "lookup"
        self.has, self.rows_have = (self.tree.names(t, self.ctes) for t in (self.table, self.rows))
        self.linked = dict(self.join)
        if self.join["ref_type"] == "CROSS":
            self.linked.update(ref_type="REGULAR", condition=conjunction(links_in_where(part)))

    def effect(self, amounts: Amounts, given: Collection[str]) -> str | None:
        if not (key := self._key()):
            return None
        with self.trials.sandbox.views.tolerant():
            pairs, rows = (self._count(kind, self.rows, self.table) for kind in ("INNER", "SEMI"))
            if pairs == rows:
                return None
            entries = self._count("SEMI", self.table, self.rows)
        made_of = {name: self.tree.made_of(own) for name, own in amounts.items()}
        judged = [name for name, parts in made_of.items() if not (parts and parts <= self.has)]
        are_all_judged = len(judged) == len(amounts)
        if rows >= entries:
            judged += [ROWS]
        elif pairs > entries or pairs < 2 * rows:
            judged = [name for name in judged if made_of[name] and made_of[name] <= self.rows_have]
        else:  # as when each haul takes the hooks of its gear
            return None

        # Copies that the query cannot tell apart may also show as rows. Others may be meant to.
        used = self._named(columns_in(self.tree.root)) | self.has.intersection(given)
        is_used_whole = "columns" in self.trials.query.words
        alike = self.has - {"_file", "_line"} if is_used_whole else key | used - {"_file", "_line"}
        tried = [(alike, rows >= entries or are_all_judged), (key, False)]
        for columns, rows_may_change in tried[: 1 + (alike != key)] if judged else ():
            if fewer := self._with_one_row(columns, judged, rows_may_change):
                return (
                    f"{self.trials.query.file}: {name_of(self.table)} has several rows for one "
                    f"{' and '.join(sorted(key))}{self._first(columns)}, so rows of "
                    f"{name_of(self.rows)} count more than once. With one for each, "
                    f"{self.trials.told(fewer)}."
                )
        return None

    def _named(self, columns: list[list[str]]) -> set[str]:
        """Those that are the lookup's."""
        return {
            name
            for *table, name in columns
            if name in self.has and (table == [self.alias.lower()] or name not in self.rows_have)
        }

    def _key(self) -> set[str]:
        """Its columns that any test in the query compares with another."""
        tests = (
            columns_in(test)
            for node, _, _ in walk(self.tree.root)
            for clause in ("condition", "where_clause", "having", "qualify")
            for test in conjuncts(node.get(clause))
        )
        compared = [column for test in tests if len(test) > 1 for column in test]
        compared += [[part] for *_, name in compared for part in self.tree.made_of(name)]
        if self.linked["ref_type"] == "NATURAL":
            return self._named(compared) | self.has & self.rows_have
        using = {name.lower() for name in self.join["using_columns"]}
        return self._named(compared) | using if using or self.linked["condition"] else set()

    def _joined(self, kind: str, left: Node, right: Node) -> Node:
        return self.linked | {"left": left, "right": right, "join_type": kind}

    def _count(self, kind: str, left: Node, right: Node) -> int:
        return self.tree.count(self._joined(kind, left, right), self.ctes)

    def _with_one_row(
        self, columns: Collection[str], judged: Collection[str], rows_may_change: bool
    ) -> Totals | None:
        """The judged totals, if they are lower by about as much with the first row as the last."""
        actual, found = self.trials.actual, list[Totals]()
        for direction in ("asc", "desc"):
            order = ", ".join(f"{identifier(name)} {direction}" for name in sorted(self.has))
            place = f"row_number() over (partition by {_listed(columns)} order by {order})"
            single = f"from (from lookup qualify {place} = 1) as {identifier(self.alias)}"
            table = Tree(self.connection, single).select["from_table"]
            table["subquery"]["node"]["from_table"] = self.table
            self.join[self.side] = table
            totals = self.trials.totals(self.tree.sql)
            found.append({**actual, **{name: totals[name] for name in judged}})
            if not differ(actual, found[-1]) or not (
                rows_may_change or totals[ROWS] == actual[ROWS]
            ):
                return None
        first, last = found
        is_alike = all(
            3 * abs(first[n] - last[n]) <= abs(actual[n] - first[n]) + 1e-9 for n in last
        )
        return first if is_alike else None

    def _first(self, columns: Collection[str]) -> str:
        with if_it_runs(), self.trials.sandbox.views.tolerant():
            matched = self.tree.reading(self._joined("SEMI", self.table, self.rows), self.ctes)
            second = f"""
                select min_by(', such as ' || _file || ', line ' || _line, (_file, _line)) from (
                    from ({matched}) qualify row_number() over (
                        partition by {_listed(columns)} order by _file, _line) = 2
                )"""
            return str(scalar(self.connection, second) or "")
        return ""


def _listed(columns: Collection[str]) -> str:
    return ", ".join(map(identifier, sorted(columns)))
