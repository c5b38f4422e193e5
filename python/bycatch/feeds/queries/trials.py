"""What a query would give if its sources, or the query itself, were a little different.

A doubt about a source is told only if it changes the feed, so one that the query has already dealt
with raises no alarm. The change is also the size of the effect.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from bycatch.feeds.queries.query import Query
from bycatch.feeds.queries.sandbox import Sandbox
from bycatch.sources.cells import cell

ROWS = "rows"
WHOLE = ""
Totals = Mapping[str, float]  # the result's rows, and the sum of each of its amounts


@dataclass(frozen=True)
class Trials:
    sandbox: Sandbox
    query: Query
    as_feed: Callable[[str], str]  # SQL for the feed's cells, given a select
    amounts: Sequence[str]
    part: str  # SQL for what a row's total is of, such as its year

    @cached_property
    def actual(self) -> Totals:
        return self.totals()

    def totals(self, select: str | None = None, edits: Mapping[str, str] | None = None) -> Totals:
        """Each edit is SQL for a source, in which `{}` stands for the source as it is."""
        return self._totals("''", select, edits)[WHOLE]

    def by_part(self, select: str | None = None) -> Mapping[str, Totals]:
        """Those of the `WHOLE`, and of each part. A part with no rows has totals of 0."""
        return self._totals(self.part, select, None)

    def _totals(
        self, part: str, select: str | None, edits: Mapping[str, str] | None
    ) -> Mapping[str, Totals]:
        names = ROWS, *self.amounts
        sums = "".join(f", fsum(try_cast({cell(name)} as double))" for name in self.amounts)
        rows = self.as_feed(select or self.query.select)
        with self.sandbox.views.tolerant(edits):
            found = self.sandbox.connection.execute(
                f"select {part}, count(*){sums} from ({rows}) group by 1 order by 1"
            ).fetchall()
        totals = defaultdict[str, dict[str, float]](lambda: dict.fromkeys(names, 0.0))
        for label, *values in found:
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
