"""The observed sets, arranged so that any sampling unit can be left out of any pool."""

from functools import reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from bycatch.estimators.columns import Columns, Positions, in_order, span
from bycatch.estimators.errors import sums_of_runs
from bycatch.estimators.estimate import Floats


class Catch(NamedTuple):
    """The sets that had one kind of discard."""

    part: Positions
    animals: Floats  # raised to the trip
    rate: Floats


class Measure(NamedTuple):
    """What a rate is divided by: effort, or the number of sets."""

    of_visit: Floats
    of_pool: Floats
    per_rest: Floats  # 1 ÷ what the visit's pool has without it, or NaN if that is nothing


class Sample:
    """A trip's sets in one cell are a part, and a unit's parts in one pool are a visit.

    `sets` has set_key, trip_key, unit_key, cell, weight, effort and rate_per; `members` has pool
    and cell; and `discards` has kind, set_key, animals and rate. Cells, pools and kinds count from
    0. Only the `wanted` pools get their sets. In a pool with a single unit, the units are trips.
    """

    def __init__(
        self, sets: Columns, members: Columns, discards: Columns, wanted: ArrayLike
    ) -> None:
        self.pools, cells = (int(members[name].max(initial=0)) + 1 for name in ("pool", "cell"))
        trip = np.unique(sets["trip_key"], return_inverse=True)[1]
        parts, first, self.part = np.unique(
            trip * cells + sets["cell"], return_index=True, return_inverse=True
        )
        used = np.isin(members["pool"], wanted)
        pools_of = _ones(members["cell"][used], members["pool"][used], cells, self.pools)
        self._pools_of_part = pools_of[parts % cells]

        pairs = self._pools_of_part.tocoo()
        self.unit_keys, numbers = np.unique(
            [sets["trip_key"][first], sets["unit_key"][first]], return_inverse=True
        )
        trip, unit = numbers.reshape(2, -1)[:, pairs.row]
        self._units = max(len(self.unit_keys), 1)
        self.trips = self._by_unit = Visits(pairs, trip, self._units)
        if np.any(unit != trip):
            is_alone = Visits(pairs, unit, self._units).count[pairs.col] == 1
            self._by_unit = Visits(pairs, np.where(is_alone, trip, unit), self._units)
        self.pool = self._by_unit.pool
        weighted = sets["weight"] * sets["effort"] / sets["rate_per"]
        self.effort = self.measure(self.per_visit(self.part, weighted))
        self.effort_of_trips = self.trips.of_sets(self.part, weighted)
        self.sets = self.measure(self.per_visit(self.part, np.ones(len(self.part))))

        by_key = np.argsort(sets["set_key"])
        place = by_key[np.searchsorted(sets["set_key"][by_key], discards["set_key"])]
        raised = {"part": self.part[place], "animals": discards["animals"] * sets["weight"][place]}
        self._discards = in_order(
            {"kind": discards["kind"], "rate": discards["rate"], **raised}, "kind"
        )

    def catch(self, kind: int) -> Catch:
        rows = span(self._discards["kind"], kind)
        return Catch(*(self._discards[name][rows] for name in Catch._fields))

    def caught(self, *kinds: int) -> Floats:
        """By each visit, of these kinds together."""
        catches = map(self.catch, kinds)
        return reduce(np.add, (self.per_visit(catch.part, catch.animals) for catch in catches))

    def per_visit(self, part: Positions, values: Floats) -> Floats:
        """The sum over each visit of the values of some sets, given the part of each."""
        return self._by_unit.of_sets(part, values)

    def per_pool(self, of_visits: Floats) -> Floats:
        return self._by_unit.per_pool(of_visits)

    def of_own_pool(self, of_pools: Floats) -> Floats:
        """Each visit's pool's value."""
        return np.repeat(of_pools, self._by_unit.count)

    def measure(self, of_visit: Floats) -> Measure:
        of_pool = self.per_pool(of_visit)
        rest = self.of_own_pool(of_pool) - of_visit
        return Measure(of_visit, of_pool, 1 / np.where(rest > 0, rest, np.nan))

    def residuals(self, y: Floats, x: Measure) -> Floats:
        """Each visit's y, less its x times its pool's Σy ÷ Σx."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return y - self.of_own_pool(self.per_pool(y) / x.of_pool) * x.of_visit

    def shifts(self, y: Floats, x: Measure) -> Floats:
        """How far its pool's Σy ÷ Σx falls when each visit is left out. NaN if no x is left."""
        return self.residuals(y, x) * x.per_rest

    def by_unit(self, of_visits: Floats) -> "csr_array[Any]":
        """As a matrix of pools × units. Times it, the weights of a sum of pools give its shifts."""
        visits = self._by_unit
        return csr_array((of_visits, visits.unit, visits.starts), (self.pools, self._units))

    def animals(self, catch: Catch) -> tuple[Floats, Floats]:
        """Of each visit, and of each of `trips`, which are the visits if trips were the units."""
        of_units = self.per_visit(catch.part, catch.animals)
        if self.trips is self._by_unit:
            return of_units, of_units
        return of_units, self.trips.of_sets(catch.part, catch.animals)

    def rates_in(self, pools: Positions, catch: Catch) -> tuple[Positions, Floats]:
        """The rate of each positive set of these pools, with its pool's position among them."""
        pairs = self._pools_of_part[:, pools][catch.part].tocoo()
        return pairs.col.astype(np.intp), catch.rate[pairs.row]


class Visits:
    """In order of pool. `pairs` is a matrix of parts × pools, and `unit` has each entry's."""

    def __init__(self, pairs: Any, unit: Positions, units: int) -> None:
        parts, pools = pairs.shape
        visits, visit = np.unique(pairs.col.astype(np.int64) * units + unit, return_inverse=True)
        self._of_parts = _ones(visit, pairs.row, len(visits), parts)
        self.pool, self.unit = np.divmod(visits, units)
        self.count = np.bincount(self.pool, minlength=pools)
        self.starts = np.concatenate([[0], np.cumsum(self.count)])

    def of_sets(self, part: Positions, values: Floats) -> Floats:
        return np.asarray(self._of_parts @ np.bincount(part, values, self._of_parts.shape[1]))

    def per_pool(self, of_visits: Floats) -> Floats:
        return sums_of_runs(of_visits, self.starts)


def _ones(rows: NDArray[Any], columns: NDArray[Any], height: int, width: int) -> "csr_array[Any]":
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=(height, width))
