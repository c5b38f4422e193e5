"""What leaving out a trip does to a pool's rate, by each method.

Every method's rate is, to first order, a ratio Σy ÷ Σx over trips, so one formula serves all.
"""

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Catch, Sample


def trip_shifts(sample: Sample, catch: Catch, method: str, rate: Floats) -> Floats:
    """The shift for each visit, given each pool's `rate`. A pool's only trip shifts it to 0."""
    if method == "ratio":
        shifts = sample.shifts(sample.per_visit(catch.part, catch.animals), sample.effort)
    elif method == "mean_ratio":
        shifts = sample.shifts(sample.per_visit(catch.part, catch.rate), sample.sets)
    else:
        shifts = sample.shifts(_lognormal_parts(sample, catch, rate), sample.sets)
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
    size = rate * sample.per_pool(sample.sets) / m
    mean, variance, size = mean[sample.pool], variance[sample.pool], size[sample.pool]
    spread = squares - 2 * mean * total + count * (mean**2 - variance)
    return np.asarray(size * (count * (1 - mean) + total + spread / 2))
