"""The catch of unobserved effort under partial pooling, and its errors."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.errors import large_shift
from bycatch.estimators.estimate import Floats, lognormal_bounds
from bycatch.estimators.partial import smooth
from bycatch.estimators.sample import Columns, Sample, largest_by, sum_by
from bycatch.estimators.series import Series
from bycatch.estimators.shifts import Kind, Weights
from bycatch.estimators.sums import Summed
from bycatch.estimators.totals import fate_bounds


class _Rates(NamedTuple):
    """For each term."""

    rate: Floats
    years_error: Floats  # the part of the rate's error that sampling does not explain
    weights: "csr_array[Any]"  # terms × pools: to first order, the rate is this sum of years' own
    variance: Floats  # for each pool of one year: what the model gives its own rate


class PartialSums:
    """From one fishery's rows of int_sum_terms, in which a pool has all the years of a series."""

    def __init__(self, sample: Sample, series: Series, terms: Columns) -> None:
        self._sample, self._series, self._terms = sample, series, terms
        self.numbers, self._sum = np.unique(terms["sum_number"], return_inverse=True)
        self._efforts = csr_array((terms["effort"], (self._sum, np.arange(len(self._sum)))))

    def errors(self, kind: Kind) -> Summed:
        effort, pool = self._terms["effort"], self._terms["pool"]
        patchiness = self._series.patchiness(kind)
        dispersion = self._series.dispersion_within_years(kind)
        rates = self._smoothed(kind, dispersion)
        weights = Weights(self._sample, self._efforts @ rates.weights)
        shifts = weights.shifts(kind.ratio.shifts)
        spread, estimate = shifts.spread(), self._efforts @ rates.rate
        # Even at a known rate, the unobserved effort has its own luck.
        luck = sum_by(self._sum, effort * rates.rate * np.nan_to_num(dispersion[pool]))
        # Regions and strata have good and bad years together, so these errors add in full.
        years_error = self._efforts @ rates.years_error
        lower, upper = lognormal_bounds(estimate, np.nan_to_num(years_error / estimate))
        # What a catch adds in the sample, and then by itself in the unobserved effort.
        per_effort = rates.weights.multiply(1 / self._sample.effort.of_pool).max(axis=1)
        reach = effort * np.ravel(per_effort.toarray())
        expansion = np.sqrt(reach * (1 + reach))
        rare_catch = largest_by(self._sum, expansion * patchiness.rare_catch[pool])
        columns = {
            "estimate": estimate,
            "units": weights.units,
            "squares": spread.squares + luck,
            "floor": weights.variance(rates.variance) + luck,
            "one_more": np.maximum(large_shift(spread), rare_catch),
            "unseen": largest_by(self._sum, expansion * patchiness.large_catch[pool]),
            "dispersion": largest_by(self._sum, patchiness.dispersion[pool]),
            "gap": 0 * estimate,
            "bias": 0 * estimate,
            "years_error": years_error,
            "years_below": estimate - lower,
            "years_above": upper - estimate,
        }
        once = np.unique([pool, self._terms["year"]], axis=1, return_index=True)[1]
        of_series = {"pool": pool, "year": self._terms["year"], "rate": rates.rate}
        others = {name: values[once] for name, values in of_series.items()}
        return Summed(columns | fate_bounds(columns), shifts, others)

    def _smoothed(self, kind: Kind, dispersions: Floats) -> _Rates:
        terms, efforts = self._terms, self._sample.effort.of_pool
        rate, years_error = np.zeros((2, len(self._sum)))
        variance, entries = np.zeros(len(efforts)), []
        for pool in np.unique(terms["pool"]):
            own, observed = np.flatnonzero(terms["pool"] == pool), self._series.years_of(pool)
            pooled = kind.ratio.rate[pool]
            weights = np.tile(efforts[observed] / efforts[pool], (len(own), 1))
            if pooled > 0:
                both = np.concatenate([terms["year"][own], self._series.year[observed]])
                years, place = np.unique(both, return_inverse=True)
                wanted, seen = place[: len(own)], place[len(own) :]
                exposure = np.bincount(seen, efforts[observed] / dispersions[pool], len(years))
                own_rates = np.bincount(seen, kind.ratio.rate[observed], len(years))
                fit = smooth(years, own_rates * exposure, pooled * exposure)
                rate[own] = pooled * fit.multiple[wanted]
                weights = pooled * np.maximum(fit.slopes[np.ix_(wanted, seen)], 0) * exposure[seen]
                variance[observed] = pooled * fit.multiple[seen] / exposure[seen]
                left = pooled**2 * fit.squared_error[wanted] - weights**2 @ variance[observed]
                years_error[own] = np.sqrt(np.maximum(left, 0))
            entries.append(
                (weights.ravel(), own.repeat(len(observed)), np.tile(observed, len(own)))
            )
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        matrix = csr_array((values, (rows, columns)), (len(rate), len(efforts)))
        return _Rates(rate, years_error, matrix, variance)
