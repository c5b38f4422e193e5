"""What a query would give if its sources, or the query itself, were a little different.

A doubt about a source is told only if it changes the feed, so one that the query has already dealt
with raises no alarm. The change is also the size of the effect.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from bycatch.database import Connection
from bycatch.feeds.queries.query import Query
from bycatch.feeds.queries.sandbox import Sandbox
from bycatch.feeds.schema import Feed
from bycatch.feeds.tree import Tree
from bycatch.sources.cells import FileCells, cell
from bycatch.sources.tables.source import TypedSource

ROWS = "rows"
WHOLE = ""
Totals = Mapping[str, float]  # the result's rows, and the sum of each of its amounts


@dataclass(frozen=True)
class Trials:
    """A query that has run."""

    sandbox: Sandbox
    query: Query
    sources: Sequence[TypedSource]  # those that it names
    feed: Feed
    given: Mapping[str, tuple[str, str]]  # its name and type for each column that the feed reads
    as_feed: Callable[[str], str]  # SQL for the feed's cells, given a select
    cells: FileCells

    @property
    def connection(self) -> Connection:
        return self.sandbox.connection

    @property
    def amounts(self) -> list[str]:
        return [c.name for c in self.feed.columns if c.is_amount and c.name in self.given]

    def used(self, source: TypedSource) -> list[str]:
        """Its columns that the query names or passes on."""
        used = {*self.query.words, *(name for name, _ in self.given.values())}
        return [name for name in source.types if name in used]

    def tree(self, select: str | None = None) -> Tree:
        return Tree(self.connection, select or self.query.select)

    @cached_property
    def actual(self) -> Totals:
        return self.totals()

    def totals(self, select: str | None = None) -> Totals:
        return self._totals("''", select)[WHOLE]

    def edited(self, edits: Mapping[str, str]) -> Totals:
        """Each edit is SQL for a source, in which `{}` stands for the source as it is."""
        with self.sandbox.views.edited(edits):
            return self.totals()

    def without(self, lines: Mapping[str, str]) -> Totals:
        """`lines` are SQL for the `_file` and `_line` that each source is to lack."""
        edit = "from {{}} anti join ({}) using (_file, _line)"
        return self.edited({source: edit.format(own) for source, own in lines.items()})

    def by_part(self, select: str | None = None) -> Mapping[str, Totals]:
        """Those of the `WHOLE`, and of each year or else species. A part with no rows has 0."""
        dates = [c.name for c in self.feed.columns if c.kind == "date" and c.name in self.given]
        parts = [rf"regexp_extract({cell(name)}, '\d{{4}}')" for name in dates]
        parts += [cell(name) for name in ("year", "species") if name in self.given]
        return self._totals(parts[0] if parts else "null", select)

    def _totals(self, part: str, select: str | None) -> Mapping[str, Totals]:
        names = ROWS, *self.amounts
        sums = "".join(f", fsum(try_cast({cell(name)} as double))" for name in self.amounts)
        rows = self.as_feed(select or self.query.select)
        query = f"select {part}, count(*){sums} from ({rows}) group by 1 order by 1"
        totals = defaultdict[str, dict[str, float]](lambda: dict.fromkeys(names, 0.0))
        for label, *values in self.connection.execute(query).fetchall():
            for whose in {WHOLE, label or WHOLE}:
                for name, value in zip(names, values, strict=True):
                    totals[whose][name] += value or 0
        return totals

    def told(self, totals: Totals, actual: Totals | None = None, part: str = WHOLE) -> str:
        """The largest change, as what "would" follow."""
        actual, whose = actual or self.actual, part and f" for {part}"
        name, _ = largest_change(actual, totals)
        then, now = _figure(totals[name]), _figure(actual[name])
        if name == ROWS:
            return f"{self.query.file} would give {then} rows{whose}, not {now}"
        return f"the {name} of {self.query.file}{whose} would add up to {then}, not {now}"


def largest_change(one: Totals, other: Totals) -> tuple[str, float]:
    """Which total differs most, as a share of the larger figure. Rounding is no change."""
    shares = {
        name: abs(a - b) / max(abs(a), abs(b))
        for name, a in one.items()
        if math.isfinite(a + (b := other[name])) and not math.isclose(a, b, rel_tol=1e-11)
    }
    return max(shares.items(), key=lambda item: item[1], default=(ROWS, 0.0))


def differ(one: Totals, other: Totals) -> bool:
    return largest_change(one, other)[1] > 0


def _figure(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
