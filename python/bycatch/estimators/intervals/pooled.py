"""The errors of sums of pools' rates × efforts, under every pooling but `partial`."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bycatch.estimators.columns import Columns, largest_by, sum_by
from bycatch.estimators.errors import MOST_ERRORS_ABOVE, UNSEEN_EVENTS, large_shift, log_bounds
from bycatch.estimators.estimate import Estimate, Floats
from bycatch.estimators.intervals.fates import Fate
from bycatch.estimators.intervals.years import YearFactor, year_factors
from bycatch.estimators.sample import Sample
from bycatch.estimators.shifts import Rates, Shifts, Weights


class Summed(NamedTuple):
    """One fate's sums. `columns` has those of `totals.FateErrors`, and any others to be kept."""

    columns: dict[str, Floats]
    shifts: Shifts
    rates: dict[str, Floats] | None = None  # of each series and year, if they were smoothed


class PooledSums:
    """The sums of one fishery, from rows of int_sum_terms in order of sum_number."""

    def __init__(self, sample: Sample, terms: Columns) -> None:
        self._sample, self._terms = sample, terms
        self.numbers, first, self._sum = np.unique(
            terms["sum_number"], return_index=True, return_inverse=True
        )
        names = np.char.add(*(terms[name][first].astype(str) for name in ("pooling", "region")))
        self._region = np.unique(names, return_inverse=True)[1]
        self._year = terms["year"][first].astype(np.intp)
        self._is_stratified = "stratified" in terms["pooling"]
        self._error_effort = terms["error_effort"] * terms["is_used"]
        self._weights = Weights(sample, len(first), self._sum, terms["pool"], self._error_effort)
        rows, row, scale = self._weights.shifts(1 / sample.effort.of_pool[sample.pool])
        self._expansion = np.ravel(rows.max(axis=1).toarray())[row] * scale  # of any one unit

    def errors(self, fates: Sequence[Fate]) -> list[Summed]:
        return list(map(self._summed, fates))

    def _summed(self, fate: Fate) -> Summed:
        terms, weights = self._terms, self._weights
        used, borrowed = terms["is_used"], terms["is_borrowed"]
        parts, shifts = self._parts(fate.chosen), weights.shifts(fate.chosen.shifts)
        spread = shifts.spread()
        borrowed_total = self._total(parts * used * borrowed)
        years, measured = self._years(fate, parts)
        gap, bias = self._bias(fate, parts)
        columns = {
            "estimate": self._total(parts * used),
            "units": weights.units,
            "squares": spread.squares,
            "floor": weights.variance(fate.floor(fate.chosen)),
            "one_more": np.maximum(large_shift(spread), weights.largest(fate.one_animal)),
            "unseen": weights.largest(fate.large_catch),
            "dispersion": largest_by(self._sum, fate.dispersion[terms["pool"]] * used),
            "gap": gap,
            "bias": bias,
            "years_error": borrowed_total * np.sqrt(years.squared_error),
            "years_below": borrowed_total * np.maximum(1 - years.lower_95, 0),
            "years_above": borrowed_total * np.maximum(years.upper_95 - 1, 0),
            "factor_lower": years.lower_95,
            "factor_upper": years.upper_95,
            "own_year_factor": measured,
            "years_evidence": years.evidence,
        }
        if self._is_stratified:
            # A species may be absent for a year, which no gamma distribution allows.
            below = np.where(measured == 0, borrowed_total, columns["years_below"])
            columns |= self._stratified_bounds(fate, shifts, columns | {"years_below": below})
        return Summed(columns, shifts)

    def _bias(self, fate: Fate, parts: Floats) -> tuple[Floats, Floats]:
        """How far `ratio` is above the method, and how much of that gap chance does not explain.

        A borrowed rate has no gap, since its year's own ratio is what measures the year's factor.
        """
        own = self._terms["is_used"] & ~self._terms["is_borrowed"]
        gap = self._total((self._parts(fate.ratio) - parts) * own)
        if not np.any(abs(gap) > 1e-9 * self._total(parts * own)):
            return 0 * gap, 0 * gap
        variance = self._weights.shifts(fate.chosen.shifts - fate.ratio.shifts).spread().squares
        return gap, np.sign(gap) * np.sqrt(np.maximum(gap**2 - variance, 0))

    def _years(self, fate: Fate, parts: Floats) -> tuple[YearFactor, Floats]:
        """Each year's factor, and its own sets' measure of it: their rate ÷ the borrowed one."""
        terms, sample, ratio = self._terms, self._sample, fate.ratio
        pool, own, borrowed = terms["pool"], terms["own_year_pool"], terms["is_borrowed"]
        seen, efforts = borrowed & (own >= 0), sample.effort.of_pool

        # The dispersion is that within the region's years, or the pool's own if that is less.
        caught = ratio.rate * efforts
        spread = np.maximum(sample.per_pool(ratio.shifts**2), fate.floor(ratio)) * efforts**2
        region = self._region[self._sum]
        within = np.bincount(region, spread[own] * seen) / np.bincount(region, caught[own] * seen)
        dispersion = np.nan_to_num(np.fmin(within[region], (spread / caught)[pool]))
        catch_variance = parts * borrowed * dispersion

        borrowed_total = self._total(parts * borrowed)
        share = terms["other_years_share"]
        other_years = self._total(parts * borrowed * share) / borrowed_total
        fleet_variance = self._total(catch_variance * share) / borrowed_total**2

        expected = self._total(parts * seen)
        measured = self._total(np.where(seen, terms["effort"] * ratio.rate[own], 0)) / expected
        group = np.unique(self._sum * (sample.pools + 1) + own, return_inverse=True)[1]
        expansion = np.bincount(group, terms["effort"] * seen)[group] / efforts[own]
        variance = self._total(np.where(seen, catch_variance * expansion, 0)) / expected**2

        factor = np.outer([0.0, 1, 1, 0], np.ones(len(borrowed_total)))
        rows = other_years > 1e-9
        if rows.any():
            evidence = (v[rows] for v in (measured, variance, other_years, fleet_variance))
            factor[:, rows] = year_factors(self._region[rows], self._year[rows], *evidence)
        return YearFactor(*factor), np.where(rows & (variance > 0), measured, np.nan)

    def _stratified_bounds(
        self, fate: Fate, shifts: Shifts, errors: dict[str, Floats]
    ) -> dict[str, Floats]:
        """Those of `discard_estimates`: `ratio`'s formulas, widened for bias and for years."""
        sampled = self._log_bounds(fate, fate.chosen, shifts)
        estimate, lower, upper = sampled.rate, sampled.lower_95, sampled.upper_95
        # Where nothing was seen, the error is that of one encounter.
        variance = np.where(estimate > 0, sampled.standard_error, upper / UNSEEN_EVENTS) ** 2
        if np.any(gap := errors["gap"]):
            fair = self._log_bounds(fate, fate.ratio, self._weights.shifts(fate.ratio.shifts))
            centre = np.where(gap == 0, np.nan, estimate + gap) / fair.rate
            lower = np.where(centre * fair.lower_95 < lower, centre * fair.lower_95, lower)
            upper = np.where(centre * fair.upper_95 > upper, centre * fair.upper_95, upper)
        down = np.hypot(np.log(lower / estimate), np.log1p(-errors["years_below"] / estimate))
        up = np.hypot(np.log(upper / estimate), np.log1p(errors["years_above"] / estimate))
        # A pool without a catch adds no variance, but could hide some.
        hidden = np.nan_to_num(UNSEEN_EVENTS * fate.encounter * (fate.chosen.rate == 0))
        above = np.maximum(estimate * np.expm1(up), self._weights.largest(hidden))
        return {
            "error": np.sqrt(variance + errors["bias"] ** 2 + errors["years_error"] ** 2),
            "below": np.where(estimate > 0, -estimate * np.expm1(-down), lower),
            "above": np.where(estimate > 0, above, upper),
        }

    def _log_bounds(self, fate: Fate, rates: Rates, shifts: Shifts) -> Estimate:
        used, scale = self._terms["is_used"], self._total(self._error_effort)
        squares, fourths = shifts.spread()
        variance = np.maximum(squares, self._weights.variance(fate.floor(rates)))
        size = self._total(self._error_effort * fate.encounter[self._terms["pool"]]) / scale
        estimate = self._total(self._parts(rates) * used)
        unseen = UNSEEN_EVENTS * self._expansion * size
        sampled = log_bounds(estimate, self._weights.units, variance, fourths, unseen)
        # The little effort that is left unobserved at high coverage has a very large CV.
        is_rest = scale > self._total(self._terms["effort"] * used)
        most = estimate + MOST_ERRORS_ABOVE * sampled.standard_error
        most = np.where(is_rest & (estimate > 0), most, np.inf)
        return sampled._replace(upper_95=np.minimum(sampled.upper_95, most))

    def _parts(self, rates: Rates) -> Floats:
        return np.asarray(self._terms["effort"] * rates.rate[self._terms["pool"]])

    def _total(self, of_terms: Floats) -> Floats:
        return sum_by(self._sum, of_terms)
