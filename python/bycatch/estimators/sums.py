"""The error of a sum of pools' rates × efforts, as an estimate of one year's true total."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.estimate import Floats
from bycatch.estimators.ratio import UNSEEN_EVENTS, from_shifts
from bycatch.estimators.sample import Columns, Positions, Sample
from bycatch.estimators.shifts import trip_shifts
from bycatch.estimators.years import year_factors


class Pooled(NamedTuple):
    """A quantity in every pool: a fate, or deaths, which weigh the two fates."""

    rate: Floats
    shifts: Floats  # for each visit
    floor: Floats  # the variance that a Poisson count would give the rate
    encounter: Floats  # what a trip catches when it catches any
    ratio: Floats  # the rate, shifts and floor again, by the one method that has no bias
    ratio_shifts: Floats
    ratio_floor: Floats


class Sums:
    """The sums of one fishery, from rows of int_sum_terms in order of sum_number."""

    def __init__(self, sample: Sample, terms: Columns) -> None:
        self._sample, self._terms = sample, terms
        self.numbers, first, self._sum = np.unique(
            terms["sum_number"], return_index=True, return_inverse=True
        )
        names = np.char.add(*(terms[name][first].astype(str) for name in ("pooling", "region")))
        self._series = np.unique(names, return_inverse=True)[1]
        self._efforts = sample.per_pool(sample.effort)
        weights = csr_array(
            (terms["error_effort"] * terms["is_used"], (self._sum, terms["pool"])),
            shape=(len(first), sample.pools),
        )
        weights.eliminate_zeros()
        self._squared_weights = weights.multiply(weights)
        self._scale = self._total(terms["error_effort"] * terms["is_used"])
        self._design, self._owner, self._shares = _trip_shares(sample, weights, self._scale)
        self._trips = self._per_sum(np.ones(len(self._owner)))
        reach = np.zeros(self._design.max() + 1)
        np.maximum.at(reach, self._owner, self._shares @ (1 / self._efforts[sample.pool]))
        self._largest_expansion = reach[self._design] * self._scale

    def errors(self, pooled: Pooled) -> dict[str, Floats]:
        """The columns of the model sum_errors. `below` and `above` are distances to the bounds."""
        used, pool = self._terms["is_used"], self._terms["pool"]
        parts = self._terms["effort"] * np.nan_to_num(pooled.rate[pool])
        estimate = self._total(parts * used)
        squares = (self._shares @ pooled.shifts) ** 2
        variance = self._per_sum(squares) * self._scale**2
        variance = np.maximum(variance, self._squared_weights @ pooled.floor)
        encounter = self._total(self._terms["error_effort"] * used * pooled.encounter[pool])
        unseen = UNSEEN_EVENTS * self._largest_expansion * encounter / self._scale
        fourths = self._per_sum(squares**2) * self._scale**4
        sampled = from_shifts(estimate, self._trips, variance, fourths, unseen)

        years = self._years(pooled, parts)
        lent = self._total(parts * used * self._terms["is_borrowed"])
        below = lent * np.maximum(1 - years["factor_lower"], 0)
        above = lent * np.maximum(years["factor_upper"] - 1, 0)
        # Independent errors that multiply add as squares on the log scale.
        down = np.hypot(np.log(sampled.lower_95 / estimate), np.log1p(-below / estimate))
        up = np.hypot(np.log(sampled.upper_95 / estimate), np.log1p(above / estimate))
        return {
            "estimate": estimate,
            "trips": self._trips,
            # Where nothing was seen, the error is that of one encounter.
            "sampling_variance": np.where(
                estimate > 0, sampled.standard_error, sampled.upper_95 / UNSEEN_EVENTS
            )
            ** 2,
            "years_variance": lent**2 * years.pop("squared_error"),
            "below": np.where(estimate > 0, -estimate * np.expm1(-down), sampled.lower_95),
            "above": np.where(estimate > 0, estimate * np.expm1(up), sampled.upper_95),
            **years,
        }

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

        factor = np.array([np.zeros_like(lent), np.ones_like(lent), np.ones_like(lent)])
        rows = share > 1e-9
        evidence = (column[rows] for column in (measured, noise, share, chance))
        factor[:, rows] = year_factors(self._series[rows], *evidence)
        names = ("squared_error", "factor_lower", "factor_upper")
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


def sum_errors(
    sample: Sample, terms: Columns, quantities: Columns, rates: Columns
) -> dict[str, Any]:
    """The errors of each sum of int_sum_terms, for each row of int_sum_quantities."""
    with np.errstate(divide="ignore", invalid="ignore"):
        found = list(_each_quantity(sample, terms, quantities, rates))
    names = (
        *("sum_number", "quantity_number", "estimate", "trips", "sampling_variance"),
        *("years_variance", "below", "above", "factor_lower", "factor_upper", "own_year_factor"),
    )
    return {name: np.concatenate([np.zeros(0), *(rows[name] for rows in found)]) for name in names}


def _each_quantity(
    sample: Sample, terms: Columns, quantities: Columns, rates: Columns
) -> Iterator[dict[str, Any]]:
    sums = {
        fishery: Sums(sample, {name: v[terms["fishery"] == fishery] for name, v in terms.items()})
        for fishery in set(terms["fishery"])
    }
    order = np.argsort(rates["kind"], kind="stable")
    kinds = rates["kind"][order]
    wanted = (
        dict(zip(quantities, row, strict=True)) for row in zip(*quantities.values(), strict=True)
    )
    for (method, *fates), rows in groupby(
        wanted, lambda q: (q["method"], q["dead_kind"], q["live_kind"])
    ):
        dead, live = (
            _pooled(
                sample, kind, method, rates, order[slice(*np.searchsorted(kinds, [kind, kind + 1]))]
            )
            for kind in fates
        )
        for row in rows:
            own = sums[row["fishery"]]
            errors = own.errors(_weigh(dead, live, row["dead_weight"], row["live_weight"]))
            number = np.full(len(own.numbers), row["quantity_number"])
            yield errors | {"sum_number": own.numbers, "quantity_number": number}


def _pooled(sample: Sample, kind: int, method: str, rates: Columns, rows: Positions) -> Pooled:
    rows = rows[rates["method"][rows] == method]
    rate, encounter, one = columns = np.zeros((3, sample.pools))
    columns[:, rates["pool"][rows]] = [rates[c][rows] for c in ("rate", "encounter", "one_animal")]
    catch = sample.catch(kind)
    caught = sample.per_pool(sample.per_visit(catch.part, catch.animals))
    ratio = np.nan_to_num(caught / sample.per_pool(sample.effort), posinf=0)
    relative = np.where(caught > 0, one / caught, 0)
    by_ratio = trip_shifts(sample, catch, "ratio", ratio)
    shifts = by_ratio if method == "ratio" else trip_shifts(sample, catch, method, rate)
    floor = np.nan_to_num(rate) ** 2 * relative
    return Pooled(rate, shifts, floor, encounter, ratio, by_ratio, ratio**2 * relative)


def _weigh(dead: Pooled, live: Pooled, a: float, b: float) -> Pooled:
    if not a * b:
        return dead if a else live
    return Pooled(
        a * dead.rate + b * live.rate,
        a * dead.shifts + b * live.shifts,
        a**2 * dead.floor + b**2 * live.floor,
        np.fmax(a * dead.encounter, b * live.encounter),
        a * dead.ratio + b * live.ratio,
        a * dead.ratio_shifts + b * live.ratio_shifts,
        a**2 * dead.ratio_floor + b**2 * live.ratio_floor,
    )
