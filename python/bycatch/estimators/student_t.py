"""The one quantile of Student's t that 95% intervals need, without the cost of importing SciPy."""

import math

import numpy as np
from numpy.typing import ArrayLike

from bycatch.estimators.estimate import Floats

NORMAL_975 = 1.959963984540054


def t_975(degrees_of_freedom: ArrayLike) -> Floats:
    """The 97.5th percentile of t, for 1 or more degrees of freedom, whole or not. NaN stays NaN.

    Newton's method on the area under the density. That area is concave above 0, so the steps rise
    to the answer from the normal quantile and never overshoot.
    """
    df = np.asarray(degrees_of_freedom, dtype=np.float64)[..., np.newaxis]
    log_gamma = np.vectorize(math.lgamma, otypes=[np.float64])
    peak = np.exp(log_gamma((df + 1) / 2) - log_gamma(df / 2)) / np.sqrt(df * np.pi)
    nodes, weights = np.polynomial.legendre.leggauss(32)

    def density(x: Floats) -> Floats:
        return np.asarray(peak * np.exp(-(df + 1) / 2 * np.log1p(x**2 / df)))

    t = np.full_like(df, NORMAL_975)
    while True:
        area = t / 2 * (density(t / 2 * (nodes + 1)) * weights).sum(axis=-1, keepdims=True)
        step = (0.475 - area) / density(t)
        t = t + step
        if not np.any(np.abs(step) > 1e-9):
            return np.asarray(t[..., 0])
