"""The error of a sum of pools' rates × efforts, as an estimate of one year's true total."""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.estimate import Estimate, Floats
from bycatch.estimators.ratio import MOST_ERRORS_ABOVE, UNSEEN_EVENTS, from_shifts
from bycatch.estimators.sample import Columns, Positions, Sample
from bycatch.estimators.shifts import Pooled
from bycatch.estimators.years import year_factors


class Sums:
    """The sums of one fishery, from rows of int_sum_terms in order of sum_number."""

    def __init__(self, sample: Sample, terms: Columns) -> None:
        self._sample, self._terms = sample, terms
        self.numbers, first, self._sum = np.unique(
            terms["sum_number"], return_index=True, return_inverse=True
        )
        names = np.char.add(*(terms[name][first].astype(str) for name in ("pooling", "region")))
        self._series = np.unique(names, return_inverse=True)[1]
        self._year = terms["year"][first].astype(np.intp)
        self._efforts = sample.effort.of_pool
        weights = csr_array(
            (terms["error_effort"] * terms["is_used"], (self._sum, terms["pool"])),
            shape=(len(first), sample.pools),
        )
        weights.eliminate_zeros()
        self._squared_weights = weights.multiply(weights)
        self._weights = weights
        self._scale = self._total(terms["error_effort"] * terms["is_used"])
        self._design, self._owner, self._shares = _trip_shares(sample, weights, self._scale)
        self._trips = self._per_sum(np.ones(len(self._owner)))
        reach = np.zeros(self._design.max() + 1)
        np.maximum.at(reach, self._owner, self._shares @ (1 / self._efforts[sample.pool]))
        self._largest_expansion = reach[self._design] * self._scale

    def errors(self, pooled: Pooled) -> dict[str, Floats]:
        """The columns of the model sum_errors. `below` and `above` are distances to the bounds."""
        used, borrowed = self._terms["is_used"], self._terms["is_borrowed"]
        parts = self._parts(pooled.rate)
        sampled = self._sampled(pooled.rate, pooled.shifts, pooled.floor, pooled.encounter)
        estimate, lower, upper = sampled.rate, sampled.lower_95, sampled.upper_95
        # Where nothing was seen, the error is that of one encounter.
        variance = np.where(estimate > 0, sampled.standard_error, upper / UNSEEN_EVENTS) ** 2

        gap = self._total((self._parts(pooled.ratio) - parts) * (used & ~borrowed))
        if np.any(abs(gap) > 1e-9 * estimate):
            # A method may be biased, so its interval also takes in that of the one which is not.
            fair = self._sampled(
                pooled.ratio, pooled.ratio_shifts, pooled.ratio_floor, pooled.encounter
            )
            centre = np.where(gap == 0, np.nan, estimate + gap) / fair.rate
            lower = np.where(centre * fair.lower_95 < lower, centre * fair.lower_95, lower)
            upper = np.where(centre * fair.upper_95 > upper, centre * fair.upper_95, upper)
            by_chance = self._per_sum((self._shares @ (pooled.shifts - pooled.ratio_shifts)) ** 2)
            variance += np.maximum(gap**2 - by_chance * self._scale**2, 0)

        years = self._years(pooled, parts)
        lent = self._total(parts * used * borrowed)
        below = lent * np.maximum(1 - years["factor_lower"], 0)
        above = lent * np.maximum(years["factor_upper"] - 1, 0)
        # Independent errors that multiply add as squares on the log scale.
        down = np.hypot(np.log(lower / estimate), np.log1p(-below / estimate))
        up = np.hypot(np.log(upper / estimate), np.log1p(above / estimate))
        above = np.maximum(estimate * np.expm1(up), self._hidden(pooled))
        return {
            "estimate": estimate,
            "trips": self._trips,
            "sampling_variance": variance,
            "years_variance": lent**2 * years.pop("squared_error"),
            "below": np.where(estimate > 0, -estimate * np.expm1(-down), lower),
            "above": np.where(estimate > 0, above, upper),
            **years,
        }

    def _parts(self, rate: Floats) -> Floats:
        return np.asarray(self._terms["effort"] * np.nan_to_num(rate[self._terms["pool"]]))

    def _sampled(self, rate: Floats, shifts: Floats, floor: Floats, encounter: Floats) -> Estimate:
        """Each sum, with the error from observing only some trips."""
        used, pool = self._terms["is_used"], self._terms["pool"]
        squares = (self._shares @ shifts) ** 2
        variance = np.maximum(
            self._per_sum(squares) * self._scale**2, self._squared_weights @ floor
        )
        fourths = self._per_sum(squares**2) * self._scale**4
        size = self._total(self._terms["error_effort"] * used * encounter[pool]) / self._scale
        unseen = UNSEEN_EVENTS * self._largest_expansion * size
        estimate = self._total(self._parts(rate) * used)
        sampled = from_shifts(estimate, self._trips, variance, fourths, unseen)
        # The little effort that is left unobserved at high coverage has a very large CV.
        is_rest = self._scale > self._total(self._terms["effort"] * used)
        most = estimate + MOST_ERRORS_ABOVE * sampled.standard_error
        most = np.where(is_rest & (estimate > 0), most, np.inf)
        return sampled._replace(upper_95=np.minimum(sampled.upper_95, most))

    def _hidden(self, pooled: Pooled) -> Floats:
        """The most that could go unseen in one pool without a catch, which adds no variance."""
        unseen = np.nan_to_num(UNSEEN_EVENTS * pooled.encounter / self._efforts, posinf=0)
        of_pools = self._weights.multiply(unseen * (pooled.rate == 0))
        return np.ravel(of_pools.max(axis=1).toarray())

    def _years(self, pooled: Pooled, parts: Floats) -> dict[str, Floats]:
        """Set each year's own sets beside the rates that it borrows."""
        terms, sample = self._terms, self._sample
        pool, own, borrowed = terms["pool"], terms["own_year_pool"], terms["is_borrowed"]
        variance = np.maximum(sample.per_pool(pooled.ratio_shifts**2), pooled.ratio_floor)
        seen = borrowed & (own >= 0)
        # The variance of a catch per unit of it: within the series' years, or else in the pool.
        series = self._series[self._sum]
        caught, spread = pooled.ratio * self._efforts, variance * self._efforts**2
        within = np.bincount(series, spread[own] * seen) / np.bincount(series, caught[own] * seen)
        scatter = parts * borrowed * np.nan_to_num(np.fmin(within[series], (spread / caught)[pool]))
        lent = self._total(parts * borrowed)
        share = self._total(parts * borrowed * terms["other_years_share"]) / lent
        chance = self._total(scatter * terms["other_years_share"]) / lent**2

        expected = self._total(parts * seen)
        measured = self._total(np.where(seen, terms["effort"] * pooled.ratio[own], 0)) / expected
        group = np.unique(self._sum * (sample.pools + 1) + own, return_inverse=True)[1]
        expansion = np.bincount(group, terms["effort"] * seen)[group] / self._efforts[own]
        noise = self._total(np.where(seen, scatter * expansion, 0)) / expected**2

        factor = np.outer([0.0, 1, 1, 0], np.ones(len(lent)))
        rows = share > 1e-9
        evidence = (column[rows] for column in (measured, noise, share, chance))
        if rows.any():
            factor[:, rows] = year_factors(self._series[rows], self._year[rows], *evidence)
        names = ("squared_error", "factor_lower", "factor_upper", "years_evidence")
        return dict(zip(names, factor, strict=True)) | {"own_year_factor": measured}

    def _total(self, of_terms: Floats) -> Floats:
        return np.bincount(self._sum, of_terms).astype(np.float64)

    def _per_sum(self, of_trips: Floats) -> Floats:
        of_designs = np.bincount(self._owner, of_trips, self._design.max() + 1)
        return of_designs[self._design].astype(np.float64)


def _trip_shares(
    sample: Sample, weights: "csr_array[Any]", scale: Floats
) -> tuple[Positions, Positions, "csr_array[Any]"]:
    """A matrix from the visits' shifts to each trip's share of each sum's error, at unit scale.

    Sums in which the pools have the same proportions share a design, and so their rows. Also
    returns each sum's design, and each row's.
    """
    designs: dict[bytes, int] = {}
    design = np.zeros(len(scale), np.intp)
    for number, terms in enumerate(map(slice, weights.indptr, weights.indptr[1:])):
        proportions = np.round(weights.data[terms] / scale[number], 14)
        key = weights.indices[terms].tobytes() + proportions.tobytes()
        design[number] = designs.setdefault(key, len(designs))
    models = np.unique(design, return_index=True)[1]
    pairs = weights[models][:, sample.pool].tocoo()
    trips = sample.trip.max(initial=0) + 1
    rows, row = np.unique(pairs.row * np.int64(trips) + sample.trip[pairs.col], return_inverse=True)
    shares = pairs.data / scale[models][pairs.row]
    return (
        design,
        rows // trips,
        csr_array((shares, (row, pairs.col)), (len(rows), len(sample.pool))),
    )
