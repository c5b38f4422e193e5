"""Pennington's (1983) delta-lognormal mean, as equations 1 to 9 of SEDAR77-DW37 give it."""

import numpy as np
from numpy.typing import ArrayLike

from bycatch.estimators.estimate import Estimate, Floats, floats, lognormal_bounds


def finney_g(m: ArrayLike, t: ArrayLike) -> Floats:
    """Finney's series G_m(t) = ₀F₁(; (m−1)/2; (m−1)²t/(2m)), for m > 1 (equation 2).

    Terms are added until none changes the sum. The result is NaN where m ≤ 1 or t is unknown.
    """
    m, t = floats(m, t)
    m = np.where(m > 1, m, np.nan)
    step = (m - 1) ** 2 / m * t
    term = np.ones_like(step)
    total = np.ones_like(step)
    j = 0
    while np.any(np.abs(term) > np.finfo(np.float64).eps / 4 * np.abs(total)):
        j += 1
        term = term * (step / (j * (m + 2 * j - 3)))
        total = total + term
    return total


def delta_lognormal(
    n: ArrayLike, m: ArrayLike, log_mean: ArrayLike, log_variance: ArrayLike
) -> Estimate:
    """The mean rate of n sets, of which m are positive.

    `log_mean` and `log_variance` (divisor m − 1) describe the logs of the positive sets' rates.
    They are not read where m is too small to define them. With m = 0 the rate is 0 and has no CV
    or bounds; with n = 0 everything is NaN.
    """
    n, m, log_mean, s2 = floats(n, m, log_mean, log_variance)
    if np.any((m < 0) | (m > n)):
        raise ValueError("m, the number of positive sets, must lie between 0 and n")
    if np.any((m > 1) & (s2 < 0)):
        raise ValueError("log_variance cannot be negative")

    with np.errstate(divide="ignore", invalid="ignore"):
        share = m / n
        g = finney_g(m, s2 / 2)
        g_squared = finney_g(m, (m - 2) / (m - 1) * s2)
        # Equation 3 over the square of equation 1. Rounding can take an exact 0 just below it.
        cv_squared = np.maximum(1 - (m - 1) / (n - 1) * g_squared / (share * g**2), 0)

    cases = [n == 0, m == 0, m == 1]
    one_positive = share * np.exp(log_mean)
    rate = np.select(cases, [np.nan, 0.0, one_positive], one_positive * g)
    cv = np.select(cases, [np.nan, np.nan, 1.0], np.sqrt(cv_squared))
    standard_error = np.where(rate == 0, 0.0, rate * cv)
    return Estimate(rate, standard_error, cv, *lognormal_bounds(rate, cv))
