"""What all the years of a series say about its catches, which one year's few trips cannot.

A series is the pools that differ only in their years.
"""

from typing import NamedTuple

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Columns, Positions, Sample, sum_by
from bycatch.estimators.shifts import Kind

# The fourth root of a year's Σe⁴ overstates its largest residual e, and is led by the best years.
LARGE_CATCH_SHARE = 0.65


class Patchiness(NamedTuple):
    """For each pool, in the unit of the catch. None is less than one animal."""

    dispersion: Floats  # the variance of trips' catches per unit of them
    within_years: Floats  # the same of sampling units, about each year's own rate
    large_catch: Floats  # how far the largest trip of a usual year stands out


class Series:
    """From int_pools: pool, series, and only_year if it has a single one."""

    def __init__(self, sample: Sample, pools: Columns) -> None:
        self._sample = sample
        self._series, self.year = np.zeros(sample.pools, np.intp), np.full(sample.pools, np.nan)
        self._series[pools["pool"]], self.year[pools["pool"]] = pools["series"], pools["only_year"]
        self._is_year = np.isfinite(self.year) & (sample.effort.of_pool > 0)

    def years_of(self, pool: int) -> Positions:
        """The observed pools of one year each."""
        return np.flatnonzero(self._is_year & (self._series == self._series[pool]))

    def patchiness(self, kind: Kind) -> Patchiness:
        sample, trips, catches = self._sample, self._sample.trips, kind.animals_of_trips
        caught = self._over_years(sample.per_pool(kind.animals))
        rate = caught / self._over_years(sample.effort.of_pool)
        squares = (catches - rate[trips.pool] * sample.effort_of_trips) ** 2
        fourths = self._over_years(trips.per_pool(squares * squares))
        sizes = (
            self._over_years(trips.per_pool(squares)) / caught,
            self._within_years(kind, rate) / caught,
            LARGE_CATCH_SHARE * (fourths / self._over_years(np.ones(sample.pools))) ** 0.25,
        )
        return Patchiness(*(np.maximum(np.nan_to_num(size), kind.one_animal) for size in sizes))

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
