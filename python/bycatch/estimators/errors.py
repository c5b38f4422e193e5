"""From shifts to a variance and bounds.

A shift is how far a statistic falls when one sampling unit, a trip or a vessel, is left out. Rates,
totals, fractions, lengths and models each give their own shifts, and share all that follows.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array
from scipy.special import gammaincinv

from bycatch.estimators.columns import divide_or_0
from bycatch.estimators.estimate import Estimate, Floats, floats, lognormal_bounds
from bycatch.estimators.student_t import NORMAL_975, t_975

# Below this, t quantiles on the log scale give bounds thousands of times the estimate and cover
# hardly more often.
MIN_DEGREES_OF_FREEDOM = 3

# The Poisson mean that gives no event 2.5% of the time.
UNSEEN_EVENTS = -math.log(0.025)

# How many standard errors the upper bound is above an estimate with a CV of 1, as one catch has.
# With a larger CV, a bound on the log scale would run away.
MOST_ERRORS_ABOVE = 13.15


class Spread(NamedTuple):
    """All that bounds need to know of each statistic's shifts."""

    squares: Floats  # their sum, which is the jackknife variance without its factor (n − 1) ÷ n
    fourths: Floats


def spread(shifts: "Floats | csr_array[Any]") -> Spread:
    """Of a matrix, dense or sparse, with a row for each statistic and a column for each unit."""
    if isinstance(shifts, np.ndarray):
        squares = shifts * shifts
        return Spread(squares.sum(axis=1), np.einsum("ij,ij->i", squares, squares))
    # Squaring the entries takes a tenth of the time of multiplying sparse matrices.
    squares, starts = shifts.data * shifts.data, shifts.indptr
    return Spread(sums_of_runs(squares, starts), sums_of_runs(squares * squares, starts))


def sums_of_runs(values: Floats, starts: NDArray[Any]) -> Floats:
    """Of the values between each start and the next. The last start is their number."""
    sums, has_any = np.zeros(len(starts) - 1), starts[1:] > starts[:-1]
    sums[has_any] = np.add.reduceat(values, starts[:-1][has_any])
    return sums


def jackknife(estimate: ArrayLike, shifts: "Floats | csr_array[Any]", units: ArrayLike) -> Estimate:
    """Any positive statistics' errors and bounds."""
    return log_bounds(estimate, units, *spread(shifts))


def log_bounds(
    estimate: ArrayLike,
    units: ArrayLike,
    variance: ArrayLike,
    fourths: ArrayLike,
    unseen: ArrayLike = np.nan,
) -> Estimate:
    """Bounds on the log scale, with t for as many units as the variance really rests on.

    `unseen` is the upper bound of an estimate of 0. A single unit gives no error.
    """
    estimate, units, variance, fourths, unseen = floats(estimate, units, variance, fourths, unseen)
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = np.where(units > 1, variance, np.nan)
        cv = np.sqrt(variance) / estimate
        effective_units = np.where(variance == 0, np.inf, variance**2 / np.maximum(fourths, 0))

    def quantile(df: ArrayLike) -> ArrayLike:
        return t_975(np.maximum(np.minimum(df, units - 1), MIN_DEGREES_OF_FREEDOM))

    # Normal residuals have a third as many effective units as units, so the lower bound is then
    # the usual t bound. The upper one gets no such credit: a sample that misses the rare large
    # catches has a low rate and a low variance together, so it is the upper bound that fails.
    lower, _ = lognormal_bounds(estimate, cv, quantile(3 * effective_units))
    _, upper = lognormal_bounds(estimate, cv, quantile(effective_units))

    none_seen = (estimate == 0) & (units > 1)
    return Estimate(
        estimate,
        np.sqrt(variance),
        cv,
        np.where(none_seen & ~np.isnan(unseen), 0.0, lower),
        np.where(none_seen, unseen, upper),
    )


def large_shift(of: Spread) -> Floats:
    """A fifth more than the shifts that make up the variance, as a sample has few large ones."""
    return 1.2 * np.sqrt(divide_or_0(of.fourths, of.squares))


def few_units_margin(units: Floats) -> Floats:
    """What a variance is multiplied by to make a normal bound into Student's."""
    return (t_975(np.maximum(units - 1, MIN_DEGREES_OF_FREEDOM)) / NORMAL_975) ** 2


def gamma_quantile(mean: Floats, variance: Floats, probability: float) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        quantile = gammaincinv(mean**2 / variance, probability) * variance / mean
    return np.where(variance == 0, mean, quantile)


def gamma_upper(estimate: Floats, variance: Floats, one_more: Floats) -> Floats:
    """Fay and Feuer's (1997) upper bound: that of the sample with `one_more` catch in it.

    For a Poisson count it is exact. Unlike a bound on the log scale, it rises with every argument,
    and its skew shrinks as independent estimates are added.
    """
    upper = gamma_quantile(estimate + one_more, variance + one_more**2, 0.975)
    return np.asarray(np.maximum(upper, estimate))
