"""Residuals that are standard normal under any model that is right, even one of counts."""

import numpy as np
from scipy.special import ndtri

from bycatch.estimators.estimate import Floats

SEED = 77
_TAIL = 1e-15  # a probability is no more exact, so a residual stops at about ±8


def quantile_residuals(less: Floats, at_most: Floats) -> Floats:
    """The normal quantile of a seeded draw between each row's two cumulative probabilities."""
    chance = less + np.random.default_rng(SEED).random(len(less)) * (at_most - less)
    return ndtri(np.clip(chance, _TAIL, 1 - _TAIL))
