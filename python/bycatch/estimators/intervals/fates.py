"""One species and fate in every pool: its rates, their shifts, and how patchy its catches are.

One year's few trips cannot show the last, so it comes from a series: the pools that differ only in
their years.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.columns import Columns, Positions, span, sum_by, take
from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Sample
from bycatch.estimators.shifts import Rates, by_ratio, by_sets

# The fourth root of a year's Σe⁴ overstates its largest residual e, and is led by the best years.
LARGE_CATCH_SHARE = 0.65


class Fate(NamedTuple):
    """For each pool. From `one_animal` on, all are in the unit of the catch and at least that."""

    kind: int
    chosen: Rates
    ratio: Rates  # by the one method that has no bias
    poisson: Floats  # the squared CV of the catch, were it a Poisson count
    encounter: Floats  # what a trip catches when it catches any
    one_animal: Floats  # what one animal seen adds to the catch
    dispersion: Floats  # the variance of trips' catches per unit of them
    within_years: Floats  # the same of sampling units, about each year's own rate
    large_catch: Floats  # how far the largest trip of a usual other year stands out

    def floor(self, rates: Rates) -> Floats:
        """The variance that a Poisson count would give each rate."""
        return rates.rate**2 * self.poisson


def fate_by_ratio(sample: Sample, series: "Series", kind: int, rates: Columns) -> Fate:
    """`rates` are rows of pool_rates, in order of kind."""
    encounter = _of_pools(sample, kind, "ratio", rates, "encounter")
    one = _of_pools(sample, kind, "ratio", rates, "one_animal")
    animals, of_trips = sample.animals(sample.catch(kind))
    ratio, caught = by_ratio(sample, animals), sample.per_pool(animals)
    sizes = (np.maximum(np.nan_to_num(size), one) for size in series.patchiness(animals, of_trips))
    return Fate(kind, ratio, ratio, np.where(caught > 0, one / caught, 0), encounter, one, *sizes)


def by_method(sample: Sample, fate: Fate, method: str, rates: Columns) -> Fate:
    if method not in ("mean_ratio", "delta_lognormal"):
        return fate
    rate = np.nan_to_num(_of_pools(sample, fate.kind, method, rates, "rate"))
    return fate._replace(chosen=by_sets(sample, sample.catch(fate.kind), method, rate))


def _of_pools(sample: Sample, kind: int, method: str, rates: Columns, name: str) -> Floats:
    own = take(rates, span(rates["kind"], kind))
    rows, values = own["method"] == method, np.zeros(sample.pools)
    values[own["pool"][rows]] = own[name][rows]
    return values


class Series:
    """From int_pools: pool, series, first_year, last_year, and only_year if those are one."""

    def __init__(self, sample: Sample, pools: Columns) -> None:
        self._sample = sample
        self._series, self.year = np.zeros(sample.pools, np.intp), np.full(sample.pools, np.nan)
        self._series[pools["pool"]], self.year[pools["pool"]] = pools["series"], pools["only_year"]
        self._is_year = np.isfinite(self.year) & (sample.effort.of_pool > 0)
        first, last = np.zeros((2, sample.pools))
        first[pools["pool"]], last[pools["pool"]] = pools["first_year"], pools["last_year"]
        # Pools × the years outside each. For a pool of all years, those are all.
        shape = sample.pools, self._series.max() + 1
        in_series = csr_array(
            (np.ones(len(pools["pool"])), (pools["pool"], pools["series"])), shape
        )
        pairs = (in_series @ in_series.T).tocoo()
        year = self.year[pairs.col]
        is_inside = (first[pairs.row] <= year) & (year <= last[pairs.row])
        pairs.data *= self._is_year[pairs.col] & ~is_inside
        pairs.eliminate_zeros()
        self._others = csr_array(pairs)
        self._effort_fourths = sample.trips.per_pool(sample.effort_of_trips**4)

    def years_of(self, pool: int) -> Positions:
        """The observed pools of one year each."""
        return np.flatnonzero(self._is_year & (self._series == self._series[pool]))

    def patchiness(self, animals: Floats, of_trips: Floats) -> tuple[Floats, Floats, Floats]:
        """The last three fields of a Fate, from the results of `Sample.animals`."""
        sample, trips = self._sample, self._sample.trips
        caught = self._over_years(sample.per_pool(animals))
        rate = caught / self._over_years(sample.effort.of_pool)
        residuals = of_trips - rate[trips.pool] * sample.effort_of_trips
        return (
            self._over_years(trips.per_pool(residuals * residuals)) / caught,
            self._within_years(animals, rate) / caught,
            self._large_catch(residuals),
        )

    def _large_catch(self, residuals: Floats) -> Floats:
        """Of the other years' trips, about their rate, so that no catch in a pool can lower it."""
        sample, others, per_pool = self._sample, self._others, self._sample.trips.per_pool
        e, x = residuals, sample.effort_of_trips
        gap = -(others @ per_pool(e)) / (others @ sample.effort.of_pool)
        # Σ(e + gap·x)⁴, by the binomial theorem.
        ee, ex, xx = e * e, e * x, x * x
        sums = [per_pool(ee * ee), 4 * per_pool(ee * ex), 6 * per_pool(ex * ex)]
        sums += [4 * per_pool(ex * xx), self._effort_fourths]
        fourths = sum(gap**power * (others @ own) for power, own in enumerate(sums))
        return np.asarray(LARGE_CATCH_SHARE * (fourths / others.sum(axis=1)) ** 0.25)

    def _within_years(self, animals: Floats, rate: Floats) -> Floats:
        """The variance of the series' catch. A year's only unit is set beside the pooled `rate`."""
        sample, effort = self._sample, self._sample.effort
        # A residual's square is too small by its unit's share of the effort.
        raised = sample.of_own_pool(effort.of_pool) * effort.per_rest
        squares = sample.residuals(animals, effort) ** 2 * raised
        alone = (animals - sample.of_own_pool(rate) * effort.of_visit) ** 2
        return self._over_years(sample.per_pool(np.where(np.isnan(squares), alone, squares)))

    def _over_years(self, of_pools: Floats | Positions) -> Floats:
        return sum_by(self._series, np.where(self._is_year, of_pools, 0.0))[self._series]
