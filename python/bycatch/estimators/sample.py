"""The observed sets, arranged so that any trip can be left out of any pool."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array

from bycatch.estimators.estimate import Floats

Columns = Mapping[str, NDArray[Any]]
Positions = NDArray[np.intp]


class Catch(NamedTuple):
    """The sets that had one kind of discard."""

    part: Positions
    animals: Floats
    rate: Floats


class Measure(NamedTuple):
    """What a rate is divided by: effort, or the number of sets."""

    of_visit: Floats
    of_pool: Floats
    per_rest: Floats  # 1 ÷ what the visit's pool has without it, or NaN if that is nothing


class Sample:
    """A trip's sets in one cell are a part, and its parts in one pool are a visit.

    `sets` has set_key, trip_key, cell, effort and rate_per; `members` has pool and cell; and
    `discards` has kind, set_key, animals and rate. Cells, pools and kinds count from 0. Only the
    `wanted` pools get their sets.
    """

    def __init__(
        self, sets: Columns, members: Columns, discards: Columns, wanted: ArrayLike
    ) -> None:
        self.pools, cells = (int(members[name].max(initial=0)) + 1 for name in ("pool", "cell"))
        trips, trip = np.unique(sets["trip_key"], return_inverse=True)
        parts, part = np.unique(trip * cells + sets["cell"], return_inverse=True)
        used = np.isin(members["pool"], wanted)
        pools_of = _ones(members["cell"][used], members["pool"][used], cells, self.pools)
        self._pools_of_part = pools_of[parts % cells]
        pairs = self._pools_of_part.tocoo()
        visits, visit = np.unique(
            pairs.col.astype(np.int64) * len(trips) + (parts // cells)[pairs.row],
            return_inverse=True,
        )
        self._visits_of = _ones(visit, pairs.row, len(visits), len(parts))
        self.pool, self.trip = np.divmod(visits, max(len(trips), 1))
        self._visits = np.bincount(self.pool, minlength=self.pools)  # which are in order of pool
        self._first_visit = (np.cumsum(self._visits) - self._visits)[self._visits > 0]
        self.effort = self._measure(self.per_visit(part, sets["effort"] / sets["rate_per"]))
        self.sets = self._measure(self.per_visit(part, np.ones(len(part))))

        # NumPy sorts small integers by radix, and a hash finds keys sooner than a search does.
        kinds = discards["kind"]
        order = np.argsort(kinds.astype(np.min_scalar_type(kinds.max(initial=0))), kind="stable")
        place = pd.Index(sets["set_key"]).get_indexer(pd.Index(discards["set_key"]))[order]
        self._kind = kinds[order]
        self._all = Catch(part[place], discards["animals"][order], discards["rate"][order])

    def catch(self, kind: int) -> Catch:
        rows = slice(*np.searchsorted(self._kind, np.array([kind, kind + 1], self._kind.dtype)))
        return Catch(self._all.part[rows], self._all.animals[rows], self._all.rate[rows])

    def per_visit(self, part: Positions, values: Floats) -> Floats:
        """The sum over each visit of the values of some sets."""
        return np.asarray(self._visits_of @ np.bincount(part, values, self._visits_of.shape[1]))

    def per_pool(self, of_visits: Floats) -> Floats:
        sums = np.zeros(self.pools)
        sums[self._visits > 0] = np.add.reduceat(of_visits, self._first_visit)
        return sums

    def of_own_pool(self, of_pools: Floats) -> Floats:
        """Each visit's pool's value."""
        return np.repeat(of_pools, self._visits)

    def shifts(self, y: Floats, x: Measure) -> Floats:
        """How far its pool's Σy ÷ Σx falls when each visit is left out. NaN if no x is left."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return (y - self.of_own_pool(self.per_pool(y) / x.of_pool) * x.of_visit) * x.per_rest

    def _measure(self, of_visit: Floats) -> Measure:
        of_pool = self.per_pool(of_visit)
        rest = self.of_own_pool(of_pool) - of_visit
        return Measure(of_visit, of_pool, 1 / np.where(rest > 0, rest, np.nan))

    def rates_in(self, pools: Positions, catch: Catch) -> tuple[Positions, Floats]:
        """The rate of each positive set of these pools, with its pool's position among them."""
        pairs = self._pools_of_part[:, pools][catch.part].tocoo()
        return pairs.col.astype(np.intp), catch.rate[pairs.row]


def _ones(rows: NDArray[Any], columns: NDArray[Any], height: int, width: int) -> "csr_array[Any]":
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=(height, width))
