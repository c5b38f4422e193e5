"""All animals over all effort, with trips as the sampling unit.

Leaving out a trip with y animals and x effort shifts the rate R by d = (y − R·x) / (X − x), where
X is the stratum's effort. The sums of d² and d⁴ are all that the interval needs to know of trips.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from bycatch.estimators.estimate import Estimate, floats, lognormal_bounds
from bycatch.estimators.student_t import t_975

# Below this, t quantiles on the log scale give bounds thousands of times the estimate and cover
# hardly more often.
MIN_DEGREES_OF_FREEDOM = 3

# The Poisson mean that gives no event 2.5% of the time.
UNSEEN_EVENTS = -math.log(0.025)

# How many standard errors the upper bound is above an estimate with a CV of 1, as one catch has.
# With a larger CV, a bound on the log scale would run away.
MOST_ERRORS_ABOVE = 13.15


def ratio(
    trips: ArrayLike,
    animals: ArrayLike,
    effort: ArrayLike,
    shift_squares: ArrayLike,
    shift_fourths: ArrayLike,
    animals_per_encounter: ArrayLike = 1,
    one_animal: ArrayLike = 1,
) -> Estimate:
    """The rate of a stratum, with a jackknife standard error and log-scale bounds.

    `shift_squares` and `shift_fourths` are Σd² and Σd⁴ over all trips, with catch or without.
    Where no animal was seen, the upper bound allows for 3.69 trips that each take
    `animals_per_encounter`. A single trip has a rate and nothing else; no trips, not even that.
    If `animals` is a weight, `one_animal` is the weight that stands for one.
    """
    trips, animals, effort, squares, encounter, one = floats(
        trips, animals, effort, shift_squares, animals_per_encounter, one_animal
    )
    if np.any(animals < 0) or np.any((trips > 0) & (effort <= 0)):
        raise ValueError("animals cannot be negative, and observed trips must have effort")

    with np.errstate(divide="ignore", invalid="ignore"):
        rate = np.where(trips > 0, animals / effort, np.nan)
        # Trips that agree by chance do not make a count more certain than a Poisson count.
        floor = np.where(animals > 0, animals * one / effort**2, 0)
        unseen = UNSEEN_EVENTS * encounter / effort
    return from_shifts(rate, trips, np.maximum(squares, floor), shift_fourths, unseen)


def from_shifts(
    estimate: ArrayLike,
    trips: ArrayLike,
    variance: ArrayLike,
    fourths: ArrayLike,
    unseen: ArrayLike,
) -> Estimate:
    """The bounds of any estimate, from the sums of the squares and fourth powers of its shifts.

    `unseen` is the upper bound of an estimate of 0.
    """
    estimate, trips, variance, fourths, unseen = floats(estimate, trips, variance, fourths, unseen)
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = np.where(trips > 1, variance, np.nan)
        cv = np.sqrt(variance) / estimate
        # How many trips the variance really rests on: 1 if one trip supplies it all.
        effective_trips = variance**2 / np.maximum(fourths, 0)

    def quantile(df: ArrayLike) -> ArrayLike:
        return t_975(np.maximum(np.minimum(df, trips - 1), MIN_DEGREES_OF_FREEDOM))

    # Normal residuals have a third as many effective trips as trips, so the lower bound is then
    # the usual t bound. The upper one gets no such credit: a sample that misses the rare large
    # catches has a low rate and a low variance together, so it is the upper bound that fails.
    lower, _ = lognormal_bounds(estimate, cv, quantile(3 * effective_trips))
    _, upper = lognormal_bounds(estimate, cv, quantile(effective_trips))

    none_seen = (estimate == 0) & (trips > 1)
    return Estimate(
        estimate,
        np.sqrt(variance),
        cv,
        np.where(none_seen & ~np.isnan(unseen), 0.0, lower),
        np.where(none_seen, unseen, upper),
    )
