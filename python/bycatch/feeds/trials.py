"""What a query would give if its sources, or the query itself, were a little different.

A doubt about a source is told only if it changes the feed, so one that the query has already dealt
with raises no alarm. The change is also the size of the effect.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from bycatch.feeds.query import Query
from bycatch.feeds.sandbox import Sandbox
from bycatch.sources.cells import cell

ROWS = "rows"
Totals = Mapping[str, float]  # the result's rows, and the sum of each of its amounts


@dataclass(frozen=True)
class Trials:
    sandbox: Sandbox
    query: Query
    as_feed: Callable[[str], str]  # SQL for the feed's cells, given a select
    amounts: Sequence[str]

    @cached_property
    def actual(self) -> Totals:
        return self.totals()

    def totals(self, select: str | None = None, edits: Mapping[str, str] | None = None) -> Totals:
        """Each edit is SQL for a source, in which `{}` stands for the source as it is."""
        sums = "".join(f", fsum(try_cast({cell(name)} as double))" for name in self.amounts)
        rows = self.as_feed(select or self.query.select)
        with self.sandbox.tolerant(edits):
            (found,) = self.sandbox.connection.execute(
                f"select count(*){sums} from ({rows})"
            ).fetchall()
        return {name: value or 0 for name, value in zip((ROWS, *self.amounts), found, strict=True)}

    def told(self, totals: Totals) -> str:
        """The largest change, as what "would" follow."""
        name, _ = largest_change(self.actual, totals)
        then, now = _figure(totals[name]), _figure(self.actual[name])
        if name == ROWS:
            return f"{self.query.file} would give {then} rows, not {now}"
        return f"the {name} of {self.query.file} would add up to {then}, not {now}"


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
