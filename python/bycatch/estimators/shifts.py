"""What leaving out a unit does to a pool's rate, by each method, and to any sum of pools.

Every method's rate is, to first order, a ratio Σy ÷ Σx over units, so one formula serves all.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.columns import Positions, divide_or_0
from bycatch.estimators.errors import Spread, spread
from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Catch, Measure, Sample


class Rates(NamedTuple):
    """Of one catch in every pool, by one method. A pool's only unit shifts its rate to 0."""

    rate: Floats
    shifts: Floats  # for each visit


def by_ratio(sample: Sample, animals: Floats) -> Rates:
    """From each visit's catch."""
    rate = divide_or_0(sample.per_pool(animals), sample.effort.of_pool)
    return _rates(sample, rate, animals, sample.effort)


def by_sets(sample: Sample, catch: Catch, method: str, rate: Floats) -> Rates:
    """For a `rate` that is a mean of the sets' own, by `mean_ratio` or `delta_lognormal`."""
    if method == "mean_ratio":
        return _rates(sample, rate, sample.per_visit(catch.part, catch.rate), sample.sets)
    return _rates(sample, rate, _lognormal_parts(sample, catch, rate), sample.sets)


def _rates(sample: Sample, rate: Floats, y: Floats, x: Measure) -> Rates:
    shifts = sample.shifts(y, x)
    alone = np.isnan(shifts)
    shifts[alone] = rate[sample.pool[alone]]
    return Rates(rate, shifts)


def _lognormal_parts(sample: Sample, catch: Catch, rate: Floats) -> Floats:
    """Each visit's part of n × rate, by the derivative of (m/n)·exp(L + s²/2)."""
    logs = np.log(catch.rate)
    count, total, squares = (sample.per_visit(catch.part, logs**power) for power in (0, 1, 2))
    m = np.maximum(sample.per_pool(count), 1)
    mean = sample.per_pool(total) / m
    variance = sample.per_pool(squares) / m - mean**2
    size = rate * sample.sets.of_pool / m
    # Each set adds 1 + (z − L) + ((z − L)² − s²) ÷ 2, which is a quadratic in its log z.
    constant, linear = size * (1 - mean + (mean**2 - variance) / 2), size * (1 - mean)
    own = sample.of_own_pool
    return own(constant) * count + own(linear) * total + own(size / 2) * squares


class Shifts(NamedTuple):
    """Of sums × units. Sums that are multiples of one another share a row, as pooled years do."""

    rows: Any  # dense or sparse
    row: Positions
    scale: Floats

    def spread(self) -> Spread:
        squares, fourths = spread(self.rows)
        return Spread(squares[self.row] * self.scale**2, fourths[self.row] * self.scale**4)

    def correlation(self, other: "Shifts") -> Floats:
        """With the same sums of another catch. It is 0 where either has no shifts."""
        size = np.sqrt(spread(self.rows).squares * spread(other.rows).squares)
        products = divide_or_0((self.rows * other.rows).sum(axis=1), size)
        return np.asarray(np.clip(products, -1, 1)[self.row])


class Weights:
    """Of pools' rates in some sums. Each term has the place of its sum, a pool and an effort."""

    def __init__(
        self, sample: Sample, sums: int, of_term: Positions, pool: Positions, effort: Floats
    ) -> None:
        matrix = csr_array((effort, (of_term, pool)), (sums, sample.pools))
        matrix.eliminate_zeros()
        self._terms, self._squares, self._sample = matrix.tocoo(), matrix * matrix, sample
        self._scale = np.asarray(matrix.sum(axis=1), np.float64)
        shares = matrix.copy()
        shares.data /= np.repeat(self._scale, np.diff(matrix.indptr))
        seen: dict[bytes, int] = {}
        rounded = np.round(shares.data, 14)
        self._row = np.array([
            seen.setdefault(shares.indices[terms].tobytes() + rounded[terms].tobytes(), len(seen))
            for terms in map(slice, shares.indptr, shares.indptr[1:])
        ])  # fmt: skip
        self._shares = shares[np.unique(self._row, return_index=True)[1]]
        visited = self.shifts(np.ones(len(sample.pool))).rows
        self.units = np.diff(visited.indptr)[self._row].astype(np.float64)

    def shifts(self, of_visits: Floats) -> Shifts:
        """A unit's shifts add up over all the pools of a sum that it is in."""
        return Shifts(self._shares @ self._sample.by_unit(of_visits), self._row, self._scale)

    def variance(self, of_pools: Floats) -> Floats:
        """That of each sum, if the pools were independent."""
        return np.asarray(self._squares @ of_pools)

    def largest(self, catch: Floats) -> Floats:
        """The most that such a catch, in any one of its pools, would add to each sum."""
        rate = np.where(self._sample.effort.of_pool > 0, catch / self._sample.effort.of_pool, 0)
        terms, most = self._terms, np.zeros(len(self._row))
        np.maximum.at(most, terms.row, terms.data * rate[terms.col])
        return most
