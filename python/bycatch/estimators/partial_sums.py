"""The catch of unobserved effort under partial pooling, and its errors.

A fishery's series and fates have good and bad years together, and each alone may be too thin to
show them. So their years are smoothed together first, and then each one's departures from those.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.errors import gamma_quantile, large_shift
from bycatch.estimators.estimate import Floats, lognormal_bounds
from bycatch.estimators.partial import DEPARTURES, YEARS, Smoothed, smooth
from bycatch.estimators.sample import Columns, Positions, Sample, largest_by, sum_by
from bycatch.estimators.series import Patchiness, Series
from bycatch.estimators.shifts import Kind, Shifts
from bycatch.estimators.sums import Summed
from bycatch.estimators.totals import fate_bounds


class _Track(NamedTuple):
    """One series."""

    pool: int  # of all its years
    terms: Positions
    observed: Positions  # its pools of one year each
    seen: Positions  # their places among the years


class _Common(NamedTuple):
    """The years of all series and fates together."""

    fit: Smoothed
    catch: float
    shifts: "csr_array[Any]"  # years × units, of the events


class _Rates(NamedTuple):
    """For each term. To first order, a rate moves with its years' own and the common events."""

    rate: Floats
    departure_error: Floats
    by_own: Floats  # terms × years
    by_common: Floats
    own_variance: Floats  # terms × years: what the model gives each year's own rate
    own: Positions  # terms × years: that rate's pool


class PartialSums:
    """From one fishery's rows of int_sum_terms, in which a pool has all the years of a series."""

    def __init__(self, series: Series, sample: Sample, terms: Columns) -> None:
        self._sample, self._terms = sample, terms
        self.numbers, self._sum = np.unique(terms["sum_number"], return_inverse=True)
        self._efforts = csr_array((terms["effort"], (self._sum, np.arange(len(self._sum)))))
        self._visits = sample.by_unit(np.ones(len(sample.pool)))
        pools = {pool: series.years_of(pool) for pool in np.unique(terms["pool"])}
        self._years = np.union1d(terms["year"], series.year[np.concatenate(list(pools.values()))])
        self._year = np.searchsorted(self._years, terms["year"])
        self._tracks = [
            _Track(
                pool,
                np.flatnonzero(terms["pool"] == pool),
                observed,
                np.searchsorted(self._years, series.year[observed]),
            )
            for pool, observed in pools.items()
        ]

    def errors(self, fates: Sequence[Kind], patchiness: Sequence[Patchiness]) -> list[Summed]:
        common = self._common(fates, patchiness)
        return [self._summed(*own, common) for own in zip(fates, patchiness, strict=True)]

    def _by_year(self, track: _Track, kind: Kind) -> tuple[Floats, Floats]:
        """The catch and effort."""
        rate, effort = np.zeros((2, len(self._years)))
        rate[track.seen] = kind.ratio.rate[track.observed]
        effort[track.seen] = self._sample.effort.of_pool[track.observed]
        return rate * effort, effort

    def _common(self, fates: Sequence[Kind], patchiness: Sequence[Patchiness]) -> _Common:
        sample, years = self._sample, len(self._years)
        caught, expected = np.zeros((2, years))
        shifts, apart, variance = csr_array((years, len(sample.unit_keys))), 0.0, 0.0
        for kind, of_kind in zip(fates, patchiness, strict=True):
            by_unit = sample.by_unit(kind.ratio.shifts)
            for track in (track for track in self._tracks if kind.ratio.rate[track.pool] > 0):
                catch, effort = self._by_year(track, kind)
                caught, expected = caught + catch, expected + kind.ratio.rate[track.pool] * effort
                variance += catch.sum() * of_kind.within_years[track.pool]
                places, shape = (track.seen, track.observed), (years, sample.pools)
                own = csr_array((effort[track.seen], places), shape) @ by_unit
                shifts, apart = shifts + own, apart + np.sum(own.data**2)
        # A unit that is in several series, or has both fates, is still one piece of evidence.
        overlap = max(np.sum(shifts.data**2) / apart, 1) if apart else 1
        dispersion = overlap * variance / caught.sum() if variance else 1
        fit = smooth(self._years, caught / dispersion, expected / dispersion, YEARS)
        return _Common(fit, caught.sum(), csr_array(shifts / dispersion))

    def _rates(self, kind: Kind, patchiness: Patchiness, common: _Common) -> _Rates:
        efforts, factor = self._sample.effort.of_pool, common.fit.multiple
        shape = len(self._sum), len(self._years)
        rate, error = np.zeros((2, shape[0]))
        by_own, by_common, variance = np.zeros((3, *shape))
        rates = _Rates(rate, error, by_own, by_common, variance, np.zeros(shape, np.intp))
        for track in self._tracks:
            terms, wanted = track.terms, self._year[track.terms]
            observed = np.ix_(terms, track.seen)
            rates.own[observed] = track.observed
            if not kind.ratio.rate[track.pool]:
                rates.by_own[observed] = efforts[track.observed] / efforts[track.pool]
                continue
            catch, effort = self._by_year(track, kind)
            events, exposure = (v / patchiness.within_years[track.pool] for v in (catch, effort))
            usual = factor * events.sum() / (factor @ exposure)
            # A series that has all the catch has nothing to depart from.
            room = np.sqrt(max(1 - catch.sum() / common.catch, 0))
            fit = smooth(self._years, events, usual * exposure, DEPARTURES, room)
            rate, by_own = usual * fit.multiple, usual[:, None] * fit.slopes * exposure
            # The common years count only as far as the series' own do not overrule them.
            by_common = (np.diag(rate) - by_own * rate) / factor @ common.fit.slopes
            rates.rate[terms] = rate[wanted]
            rates.departure_error[terms] = (usual * fit.unexplained)[wanted]
            rates.by_own[terms], rates.by_common[terms] = by_own[wanted], by_common[wanted]
            rates.own_variance[observed] = rate[track.seen] / exposure[track.seen]
        return rates

    def _summed(self, kind: Kind, patchiness: Patchiness, common: _Common) -> Summed:
        sample, effort, pool = self._sample, self._terms["effort"], self._terms["pool"]
        rates, count = self._rates(kind, patchiness, common), len(self.numbers)
        places = np.repeat(self._sum, len(self._years)), rates.own.ravel()
        weights = np.ravel(effort[:, None] * rates.by_own)
        by_own = csr_array((weights, places), (count, sample.pools))
        by_own.eliminate_zeros()
        by_common = self._efforts @ rates.by_common
        rows = by_own @ sample.by_unit(kind.ratio.shifts) + csr_array(by_common) @ common.shifts
        shifts = Shifts(rows, np.arange(count), np.ones(count))
        spread, estimate = shifts.spread(), self._efforts @ rates.rate
        of_own = effort**2 * np.sum(rates.by_own**2 * rates.own_variance, axis=1)
        floor = sum_by(self._sum, of_own) + by_common**2 @ common.fit.fitted
        # Even at a known rate, the unobserved effort has its own luck.
        luck = self._efforts @ (rates.rate * np.nan_to_num(patchiness.within_years[pool]))

        shared = (common.fit.unexplained / common.fit.multiple)[self._year]
        departures = sum_by(self._sum, (effort * rates.departure_error) ** 2)
        years_error = np.sqrt((self._efforts @ (rates.rate * shared)) ** 2 + departures)
        # A year can have nearly none, or far more: each side takes the longer tail.
        lower = gamma_quantile(estimate, years_error**2, 0.025)
        _, upper = lognormal_bounds(estimate, np.nan_to_num(years_error / estimate))
        # The years that were drawn in the most are the ones that it would miss.
        lean = self._efforts @ (rates.rate * (common.fit.lean / common.fit.multiple)[self._year])

        # What one catch adds through the rate, and by itself in the unobserved effort.
        per_catch = np.nan_to_num(rates.by_own / sample.effort.of_pool[rates.own])
        reach = effort * np.max(per_catch, axis=1)
        expansion = np.sqrt(reach * (1 + reach))
        one_animal = largest_by(self._sum, expansion * kind.one_animal[pool])
        visited = abs(by_own) @ self._visits
        columns = {
            "estimate": estimate,
            "units": np.diff(visited.indptr).astype(np.float64),
            "squares": spread.squares + luck,
            "floor": floor + luck,
            "one_more": np.maximum(large_shift(spread), one_animal),
            "unseen": largest_by(self._sum, expansion * patchiness.large_catch[pool]),
            "dispersion": largest_by(self._sum, patchiness.dispersion[pool]),
            "gap": 0 * estimate,
            "bias": 0 * estimate,
            "years_error": years_error,
            "years_below": np.minimum(estimate - lower + np.maximum(-lean, 0), estimate),
            "years_above": upper - estimate + np.maximum(lean, 0),
        }
        once = np.unique([pool, self._year], axis=1, return_index=True)[1]
        smoothed = {"pool": pool[once], "year": self._terms["year"][once], "rate": rates.rate[once]}
        return Summed(columns | fate_bounds(columns), shifts, smoothed)
