"""What all the years of a series say about its catches, which one year's few trips cannot.

A series is the pools that differ only in their years.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Columns, Positions, Sample, sum_by
from bycatch.estimators.shifts import Kind

# The fourth root of a year's Σe⁴ overstates its largest residual e, and is led by the best years.
LARGE_CATCH_SHARE = 0.65


class Patchiness(NamedTuple):
    """For each pool, in the unit of the catch. None is less than one animal."""

    dispersion: Floats  # the variance of trips' catches per unit of them
    within_years: Floats  # the same of sampling units, about each year's own rate
    large_catch: Floats  # how far the largest trip of a usual other year stands out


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

    def patchiness(self, kind: Kind) -> Patchiness:
        sample, trips, catches = self._sample, self._sample.trips, kind.animals_of_trips
        caught = self._over_years(sample.per_pool(kind.animals))
        rate = caught / self._over_years(sample.effort.of_pool)
        residuals = catches - rate[trips.pool] * sample.effort_of_trips
        sizes = (
            self._over_years(trips.per_pool(residuals * residuals)) / caught,
            self._within_years(kind, rate) / caught,
            self._large_catch(residuals),
        )
        return Patchiness(*(np.maximum(np.nan_to_num(size), kind.one_animal) for size in sizes))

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

    def _within_years(self, kind: Kind, rate: Floats) -> Floats:
        """The variance of the series' catch. A year's only unit is set beside the pooled `rate`."""
        sample, effort = self._sample, self._sample.effort
        # A residual's square is too small by its unit's share of the effort.
        raised = sample.of_own_pool(effort.of_pool) * effort.per_rest
        squares = sample.residuals(kind.animals, effort) ** 2 * raised
        alone = (kind.animals - sample.of_own_pool(rate) * effort.of_visit) ** 2
        return self._over_years(sample.per_pool(np.where(np.isnan(squares), alone, squares)))

    def _over_years(self, of_pools: Floats | Positions) -> Floats:
        return sum_by(self._series, np.where(self._is_year, of_pools, 0.0))[self._series]
