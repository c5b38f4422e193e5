"""What leaving out a trip does to a pool's rate, by each method.

Every method's rate is, to first order, a ratio Σy ÷ Σx over trips, so one formula serves all.
"""

from typing import NamedTuple

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Catch, Columns, Measure, Sample


class Pooled(NamedTuple):
    """A quantity in every pool: a fate, or deaths, which weigh the two fates."""

    rate: Floats
    shifts: Floats  # for each visit
    floor: Floats  # the variance that a Poisson count would give the rate
    encounter: Floats  # what a trip catches when it catches any
    ratio: Floats  # the rate, shifts and floor again, by the one method that has no bias
    ratio_shifts: Floats
    ratio_floor: Floats


def one_fate(sample: Sample, kind: int, method: str, rates: Columns) -> Pooled:
    """`rates` are rows of pool_rates, in order of kind."""
    rows = np.arange(*np.searchsorted(rates["kind"], [kind, kind + 1]))
    rows = rows[rates["method"][rows] == method]
    rate, encounter, one = columns = np.zeros((3, sample.pools))
    columns[:, rates["pool"][rows]] = [rates[c][rows] for c in ("rate", "encounter", "one_animal")]
    catch = sample.catch(kind)
    animals = sample.per_visit(catch.part, catch.animals)
    caught = sample.per_pool(animals)
    ratio = np.nan_to_num(caught / sample.effort.of_pool, posinf=0)
    relative = np.where(caught > 0, one / caught, 0)
    shifts = by_ratio = _shifts(sample, animals, sample.effort, ratio)
    if method == "mean_ratio":
        shifts = _shifts(sample, sample.per_visit(catch.part, catch.rate), sample.sets, rate)
    elif method == "delta_lognormal":
        shifts = _shifts(sample, _lognormal_parts(sample, catch, rate), sample.sets, rate)
    floor = np.nan_to_num(rate) ** 2 * relative
    return Pooled(rate, shifts, floor, encounter, ratio, by_ratio, ratio**2 * relative)


def weigh(dead: Pooled, live: Pooled, a: float, b: float) -> Pooled:
    """a × dead + b × live, where a weight of 0 goes with a weight of 1."""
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


def _shifts(sample: Sample, y: Floats, x: Measure, rate: Floats) -> Floats:
    """The shift for each visit, given each pool's `rate`. A pool's only trip shifts it to 0."""
    shifts = sample.shifts(y, x)
    alone = np.isnan(shifts)
    shifts[alone] = np.nan_to_num(rate[sample.pool[alone]])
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
