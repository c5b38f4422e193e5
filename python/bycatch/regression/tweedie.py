"""The Tweedie distribution with a power between 1 and 2: a Poisson number of gamma amounts.

The density of y > 0 is W/y · exp((y·μ¹⁻ᵖ/(1 − p) − μ²⁻ᵖ/(2 − p))/φ). Over the number of
amounts j, W sums exp(j·z)/(j!·Γ(j·alpha)), where z does not depend on μ.

The terms form one smooth hump. Where it is wide, every hth term stands for h of them: with h under
two thirds of the hump's standard deviation, that errs by less than rounding does.
"""

import numpy as np
from scipy.special import digamma, gammainc, gammaln

from bycatch.estimators.estimate import Floats


def log_series(y: Floats, phi: float, power: float) -> tuple[Floats, Floats, Floats]:
    """ln W for each positive y, and its derivatives by ln φ and by the power."""
    alpha = (2 - power) / (power - 1)
    log_ratio = np.log(y / (phi * (power - 1)))
    z = alpha * log_ratio - np.log(phi * (2 - power))
    peak = y ** (2 - power) / (phi * (2 - power))
    spread = np.sqrt(peak / (1 + alpha))
    first, stride, count = _nodes(peak, spread, 8 * spread + 3 + 8 / (1 + alpha))
    j = first[:, np.newaxis] + stride[:, np.newaxis] * np.arange(count)

    # The same few j recur in every row, unless the catches span many orders of magnitude.
    if j.max() < j.size:
        values, place = np.arange(1.0, j.max() + 1), j.astype(np.intp) - 1
    else:
        values, place = j.ravel(), np.arange(j.size).reshape(j.shape)
    terms = j * z[:, np.newaxis] - (gammaln(values + 1) + gammaln(alpha * values))[place]
    largest = terms.max(axis=1)
    terms = np.exp(terms - largest[:, np.newaxis])
    total = terms.sum(axis=1)
    mean_j = np.einsum("ij,ij->i", terms, j) / total
    mean_j_digamma = np.einsum("ij,ij->i", terms, (values * digamma(alpha * values))[place]) / total

    by_alpha = mean_j * log_ratio - mean_j_digamma
    by_power = mean_j * (1 / (2 - power) - alpha / (power - 1)) - by_alpha / (power - 1) ** 2
    return largest + np.log(stride * total), -(1 + alpha) * mean_j, by_power


def cumulative(y: Floats, mean: Floats, phi: float, power: float) -> Floats:
    """The probability of at most y."""
    alpha = (2 - power) / (power - 1)
    amounts = mean ** (2 - power) / (phi * (2 - power))
    result = np.exp(-amounts)
    if (positive := y > 0).any():
        amounts = amounts[positive]
        scaled = (y / (phi * (power - 1) * mean ** (power - 1)))[positive]
        spread = np.sqrt(amounts / (1 + alpha))
        first, stride, count = _nodes(amounts, spread, 7 * np.sqrt(amounts) + 5)
        for step in range(count):
            j = first + step * stride
            chance = np.exp(j * np.log(amounts) - amounts - gammaln(j + 1))
            result[positive] += stride * chance * gammainc(j * alpha, scaled)
    return np.minimum(result, 1)


def _nodes(peak: Floats, spread: Floats, reach: Floats) -> tuple[Floats, Floats, int]:
    """Each sum's first j and stride, and a number of terms that takes them all past their reach."""
    first = np.maximum(np.floor(peak - reach), 1)
    stride = np.where(first > 1, np.maximum(np.floor(spread / 1.5), 1), 1)
    return first, stride, int(np.max((peak + reach - first) / stride)) + 2
