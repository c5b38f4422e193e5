"""The catch of unobserved effort under partial pooling, and its errors.

A fishery's series and fates have good and bad years together, and each alone may be too thin to
show them. So their years are smoothed together first, and then each one's departures from those.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.columns import Columns, Positions, largest_by, sum_by
from bycatch.estimators.errors import gamma_quantile, large_shift
from bycatch.estimators.estimate import Floats, lognormal_bounds
from bycatch.estimators.intervals.fates import Fate, Series
from bycatch.estimators.intervals.pooled import Summed
from bycatch.estimators.intervals.smoothing import DEPARTURES, YEARS, Smoothed, smooth
from bycatch.estimators.intervals.totals import fate_bounds
from bycatch.estimators.sample import Sample
from bycatch.estimators.shifts import Shifts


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
    shifts: Floats  # years × units, of the events


class _Rates(NamedTuple):
    """For each term. To first order, a rate moves with its years' own and the common events."""

    rate: Floats
    departure_error: Floats
    by_own: Floats  # terms × years
    by_common: Floats
    own_variance: Floats  # terms × years: what the model gives each year's own rate


class PartialSums:
    """From one fishery's rows of int_sum_terms, in which a pool has all the years of a series."""

    def __init__(self, series: Series, sample: Sample, terms: Columns) -> None:
        self._sample, self._terms = sample, terms
        self.numbers, self._sum = np.unique(terms["sum_number"], return_inverse=True)
        self._efforts = csr_array((terms["effort"], (self._sum, np.arange(len(self._sum)))))
        pools = {pool: series.years_of(pool) for pool in np.unique(terms["pool"])}
        self._pools = np.unique(np.concatenate(list(pools.values())))  # of one year each
        self._units = np.unique(sample.by_unit(np.ones(len(sample.pool)))[self._pools].indices)
        self._years = np.union1d(terms["year"], series.year[self._pools])
        self._year = np.searchsorted(self._years, terms["year"])
        self._own = np.zeros((len(self._sum), len(self._years)), np.intp)  # the pool of each
        self._tracks = []
        for pool, observed in pools.items():
            own = np.flatnonzero(terms["pool"] == pool)
            seen = np.searchsorted(self._years, series.year[observed])
            self._own[np.ix_(own, seen)] = observed
            self._tracks.append(_Track(pool, own, observed, seen))

    def errors(self, fates: Sequence[Fate]) -> list[Summed]:
        common = self._common(fates)
        return [self._summed(fate, common) for fate in fates]

    def _by_unit(self, weights: Floats, of_visits: Floats) -> Floats:
        """Rows × units, from rows × `_pools`. Each year draws on all the others, so it is dense."""
        return np.asarray(weights @ self._sample.by_unit(of_visits)[self._pools][:, self._units])

    def _by_year(self, track: _Track, fate: Fate) -> tuple[Floats, Floats]:
        """The catch and effort."""
        rate, effort = np.zeros((2, len(self._years)))
        rate[track.seen] = fate.ratio.rate[track.observed]
        effort[track.seen] = self._sample.effort.of_pool[track.observed]
        return rate * effort, effort

    def _common(self, fates: Sequence[Fate]) -> _Common:
        sample, years = self._sample, len(self._years)
        caught, expected = np.zeros((2, years))
        shifts, apart, variance = csr_array((years, len(sample.unit_keys))), 0.0, 0.0
        for fate in fates:
            by_unit = sample.by_unit(fate.ratio.shifts)
            for track in (track for track in self._tracks if fate.ratio.rate[track.pool] > 0):
                catch, effort = self._by_year(track, fate)
                caught, expected = caught + catch, expected + fate.ratio.rate[track.pool] * effort
                variance += catch.sum() * fate.within_years[track.pool]
                places, shape = (track.seen, track.observed), (years, sample.pools)
                own = csr_array((effort[track.seen], places), shape) @ by_unit
                shifts, apart = shifts + own, apart + np.sum(own.data**2)
        # A unit that is in several series, or has both fates, is still one piece of evidence.
        overlap = max(np.sum(shifts.data**2) / apart, 1) if apart else 1
        dispersion = overlap * variance / caught.sum() if variance else 1
        fit = smooth(self._years, caught / dispersion, expected / dispersion, YEARS)
        return _Common(fit, caught.sum(), shifts[:, self._units].toarray() / dispersion)

    def _rates(self, fate: Fate, common: _Common) -> _Rates:
        efforts, factor = self._sample.effort.of_pool, common.fit.multiple
        rates = _Rates(*np.zeros((2, len(self._sum))), *np.zeros((3, *self._own.shape)))
        for track in self._tracks:
            terms, wanted = track.terms, self._year[track.terms]
            observed = np.ix_(terms, track.seen)
            if not fate.ratio.rate[track.pool]:
                rates.by_own[observed] = efforts[track.observed] / efforts[track.pool]
                continue
            catch, effort = self._by_year(track, fate)
            events, exposure = (v / fate.within_years[track.pool] for v in (catch, effort))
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

    def _summed(self, fate: Fate, common: _Common) -> Summed:
        sample, effort, pool = self._sample, self._terms["effort"], self._terms["pool"]
        rates, count = self._rates(fate, common), len(self.numbers)
        places = np.repeat(self._sum, len(self._years)), self._own.ravel()
        weights = np.ravel(effort[:, None] * rates.by_own)
        by_own = csr_array((weights, places), (count, sample.pools))[:, self._pools].toarray()
        by_common = self._efforts @ rates.by_common
        rows = self._by_unit(by_own, fate.ratio.shifts) + by_common @ common.shifts
        shifts = Shifts(rows, np.arange(count), np.ones(count))
        spread, estimate = shifts.spread(), self._efforts @ rates.rate
        of_own = effort**2 * np.sum(rates.by_own**2 * rates.own_variance, axis=1)
        floor = sum_by(self._sum, of_own) + by_common**2 @ common.fit.fitted
        # Even at a known rate, the unobserved effort has its own luck.
        luck = self._efforts @ (rates.rate * np.nan_to_num(fate.within_years[pool]))

        shared = (common.fit.unexplained / common.fit.multiple)[self._year]
        departures = sum_by(self._sum, (effort * rates.departure_error) ** 2)
        years_error = np.sqrt((self._efforts @ (rates.rate * shared)) ** 2 + departures)
        # A year can have nearly none, or far more: each side takes the longer tail.
        lower = gamma_quantile(estimate, years_error**2, 0.025)
        _, upper = lognormal_bounds(estimate, np.nan_to_num(years_error / estimate))
        # The years that were drawn in the most are the ones that it would miss.
        lean = self._efforts @ (rates.rate * (common.fit.lean / common.fit.multiple)[self._year])

        # What one catch adds through the rate, and by itself in the unobserved effort.
        per_catch = np.nan_to_num(rates.by_own / sample.effort.of_pool[self._own])
        reach = effort * np.max(per_catch, axis=1)
        expansion = np.sqrt(reach * (1 + reach))
        one_animal = largest_by(self._sum, expansion * fate.one_animal[pool])
        visited = self._by_unit(abs(by_own), np.ones(len(sample.pool)))
        columns = {
            "estimate": estimate,
            "units": np.count_nonzero(visited, axis=1).astype(np.float64),
            "squares": spread.squares + luck,
            "floor": floor + luck,
            "one_more": np.maximum(large_shift(spread), one_animal),
            "unseen": largest_by(self._sum, expansion * fate.large_catch[pool]),
            "dispersion": largest_by(self._sum, fate.dispersion[pool]),
            "gap": 0 * estimate,
            "bias": 0 * estimate,
            "years_error": years_error,
            "years_below": np.minimum(estimate - lower + np.maximum(-lean, 0), estimate),
            "years_above": upper - estimate + np.maximum(lean, 0),
        }
        once = np.unique([pool, self._year], axis=1, return_index=True)[1]
        smoothed = {"pool": pool[once], "year": self._terms["year"][once], "rate": rates.rate[once]}
        return Summed(columns | fate_bounds(columns), shifts, smoothed)
