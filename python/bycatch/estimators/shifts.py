"""What leaving out a unit does to a pool's rate, by each method, and to any sum of pools.

Every method's rate is, to first order, a ratio Σy ÷ Σx over units, so one formula serves all.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.errors import Spread, spread, sums_of_runs
from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Catch, Columns, Measure, Sample


class Rates(NamedTuple):
    """One kind of discard in every pool, by one method."""

    rate: Floats
    shifts: Floats  # for each visit
    floor: Floats  # the variance that a Poisson count would give the rate


class Kind(NamedTuple):
    """One species and fate."""

    number: int
    catch: Catch
    chosen: Rates
    ratio: Rates  # by the one method that has no bias
    animals: Floats  # of each visit
    animals_of_trips: Floats
    encounter: Floats  # what a trip of each pool catches when it catches any
    one_animal: Floats  # what one animal seen adds to each pool's catch
    poisson: Floats  # the squared CV of each pool's catch, were it a Poisson count


def kind_in_pools(sample: Sample, kind: int, rates: Columns) -> Kind:
    """By `ratio`. `rates` are rows of pool_rates, in order of kind."""
    encounter = _of_pools(sample, kind, "ratio", rates, "encounter")
    one = _of_pools(sample, kind, "ratio", rates, "one_animal")
    catch = sample.catch(kind)
    animals, of_trips = sample.animals(catch)
    caught = sample.per_pool(animals)
    rate = np.nan_to_num(caught / sample.effort.of_pool, posinf=0)
    poisson = np.where(caught > 0, one / caught, 0)
    ratio = Rates(rate, _shifts(sample, animals, sample.effort, rate), rate**2 * poisson)
    return Kind(kind, catch, ratio, ratio, animals, of_trips, encounter, one, poisson)


def by_method(sample: Sample, kind: Kind, method: str, rates: Columns) -> Kind:
    if method not in ("mean_ratio", "delta_lognormal"):
        return kind
    catch, rate = kind.catch, np.nan_to_num(_of_pools(sample, kind.number, method, rates, "rate"))
    if method == "mean_ratio":
        parts = sample.per_visit(catch.part, catch.rate)
    else:
        parts = _lognormal_parts(sample, catch, rate)
    shifts = _shifts(sample, parts, sample.sets, rate)
    return kind._replace(chosen=Rates(rate, shifts, rate**2 * kind.poisson))


def _of_pools(sample: Sample, kind: int, method: str, rates: Columns, name: str) -> Floats:
    rows = np.arange(*np.searchsorted(rates["kind"], [kind, kind + 1]))
    rows = rows[rates["method"][rows] == method]
    values = np.zeros(sample.pools)
    values[rates["pool"][rows]] = rates[name][rows]
    return values


def _shifts(sample: Sample, y: Floats, x: Measure, rate: Floats) -> Floats:
    """A pool's only unit shifts its rate to 0."""
    shifts = sample.shifts(y, x)
    alone = np.isnan(shifts)
    shifts[alone] = rate[sample.pool[alone]]
    return shifts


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

    rows: "csr_array[Any]"
    row: Any
    scale: Floats

    def spread(self) -> Spread:
        squares, fourths = spread(self.rows)
        return Spread(squares[self.row] * self.scale**2, fourths[self.row] * self.scale**4)

    def largest(self) -> Floats:
        return np.asarray(np.ravel(self.rows.max(axis=1).toarray())[self.row] * self.scale)

    def correlation(self, other: "Shifts") -> Floats:
        """With the same sums of another catch. It is 0 where either has no shifts."""
        size = np.sqrt(spread(self.rows).squares * spread(other.rows).squares)
        both = self.rows * other.rows
        products = sums_of_runs(both.data, both.indptr) / np.where(size > 0, size, np.inf)
        return np.asarray(np.clip(products, -1, 1)[self.row])


class Weights:
    """Sums of pools' rates, as a matrix of sums × pools."""

    def __init__(self, sample: Sample, matrix: "csr_array[Any]") -> None:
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
