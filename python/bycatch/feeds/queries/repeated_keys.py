"""Rows that a join multiplies, because a lookup has their key more than once.

A trip is meant to meet each of its hauls, so a repeat proves nothing. It is a fault only if the
amounts are not the lookup's own, and fall alike whichever of the repeated rows is kept.
"""

from collections.abc import Collection, Iterator
from functools import cached_property

from bycatch.database import identifier
from bycatch.feeds.queries.joins import JoinSide, name_of
from bycatch.feeds.queries.trials import ROWS, Totals, Trials, differ
from bycatch.feeds.tree import columns_in, conjuncts, if_it_runs, walk
from bycatch.sources.notes import Note


def multiplied_in_joins(trials: Trials) -> Iterator[Note]:
    for sides in _Lookup.of_each_join(trials):
        for lookup in sides:
            with if_it_runs():
                if lookup.is_plain and (detail := lookup.effect()):
                    yield Note("query_rows_repeated", detail)
                    break


class _Lookup(JoinSide):
    """Its own side is taken for the lookup."""

    @property
    def is_plain(self) -> bool:
        return (
            self.join["ref_type"] in ("REGULAR", "NATURAL", "CROSS")
            and self.join["join_type"] not in ("SEMI", "ANTI")
            and self.own["type"] != "JOIN"
        )

    @property
    def alias(self) -> str:
        return str(self.own["alias"] or self.own.get("table_name") or "lookup")

    @cached_property
    def has(self) -> set[str]:
        return self.tree.names(self.own, self.ctes)

    @cached_property
    def rows_have(self) -> set[str]:
        return self.tree.names(self.other, self.ctes)

    def effect(self) -> str | None:
        if not (self.has_key and (key := self._key())):
            return None
        pairs, rows = (self.count(kind, self.other, self.own) for kind in ("INNER", "SEMI"))
        if pairs == rows:
            return None
        entries = self.count("SEMI", self.own, self.other)
        given = {column: name.lower() for column, (name, _) in self.trials.given.items()}
        made_of = {name: self.tree.made_of(given[name]) for name in self.trials.amounts}
        judged = [name for name, parts in made_of.items() if not (parts and parts <= self.has)]
        are_all_judged = len(judged) == len(made_of)
        if rows >= entries:
            judged += [ROWS]
        elif pairs > entries or pairs < 2 * rows:
            judged = [name for name in judged if made_of[name] and made_of[name] <= self.rows_have]
        else:  # as when each haul takes the hooks of its gear
            return None

        # Copies that the query cannot tell apart may also show as rows. Others may be meant to.
        used = self._named(columns_in(self.tree.root)) | self.has.intersection(given.values())
        is_used_whole = "columns" in self.trials.query.words
        alike = self.has - {"_file", "_line"} if is_used_whole else key | used - {"_file", "_line"}
        tried = [(alike, rows >= entries or are_all_judged), (key, False)]
        for columns, rows_may_change in tried[: 1 + (alike != key)] if judged else ():
            if fewer := self._with_one_row(columns, judged, rows_may_change):
                return (
                    f"{self.trials.query.file}: {name_of(self.own)} has several rows for one "
                    f"{' and '.join(sorted(key))}{self._second_row(columns)}, so rows of "
                    f"{name_of(self.other)} count more than once. With one for each, "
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
        return self._named(compared) | using

    def _with_one_row(
        self, columns: Collection[str], judged: Collection[str], rows_may_change: bool
    ) -> Totals | None:
        """The judged totals, if they are lower by about as much with the first row as the last."""
        actual, found = self.trials.actual, list[Totals]()
        for direction in ("asc", "desc"):
            order = ", ".join(f"{identifier(name)} {direction}" for name in sorted(self.has))
            place = f"row_number() over (partition by {_listed(columns)} order by {order})"
            single = f"from (from lookup qualify {place} = 1) as {identifier(self.alias)}"
            table = self.trials.tree(single).select["from_table"]
            table["subquery"]["node"]["from_table"] = self.own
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

    def _second_row(self, columns: Collection[str]) -> str:
        matched = self.tree.reading(self.joined("SEMI", self.own, self.other), self.ctes)
        place = f"row_number() over (partition by {_listed(columns)} order by _file, _line)"
        return self.example(f"select _file, _line from ({matched}) qualify {place} = 2")


def _listed(columns: Collection[str]) -> str:
    return ", ".join(map(identifier, sorted(columns)))
