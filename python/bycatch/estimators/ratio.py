"""All animals over all effort, with trips, or vessels in their place, as the sampling unit.

Leaving out a trip with y animals and x effort shifts the rate R by d = (y − R·x) / (X − x), where
X is the stratum's effort. The sums of d² and d⁴ are all that the interval needs to know of trips.
"""

import numpy as np
from numpy.typing import ArrayLike

from bycatch.estimators.errors import MIN_DEGREES_OF_FREEDOM, UNSEEN_EVENTS, log_bounds
from bycatch.estimators.estimate import Estimate, floats

__all__ = ["MIN_DEGREES_OF_FREEDOM", "UNSEEN_EVENTS", "ratio"]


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
    If `animals` is a weight, or is raised, `one_animal` is what one animal seen adds to it.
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
    return log_bounds(rate, trips, np.maximum(squares, floor), shift_fourths, unseen)
