"""Partial pooling: each year's rate, drawn towards its neighbours' and the series' mean.

A year's catch ÷ the dispersion is like a Poisson count. The logs of the years' true rates are
normal, with an unknown mean and the covariance τ² × rho^|years apart|. Each pair of τ and rho on a
grid gives the rates by Laplace's approximation, and counts by its likelihood and a prior.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from bycatch.estimators.estimate import Floats

_TAUS = np.array([0, 0.1, 0.2, 0.35, 0.6, 1, 1.8])
_RHOS = np.array([0, 0.6, 0.9])
_MEAN_VARIANCE = 100  # which leaves the level to the data
# Beyond this a lognormal mean is all tail, and would put an unobserved year above every other.
_MOST_VARIANCE = 0.5
_STEPS = 6


class Priors(NamedTuple):
    """Of each τ. The estimate takes years to be alike until shown not to be; its error does not."""

    of_estimate: Sequence[float]
    of_error: Sequence[float]


YEARS = Priors([60, 7, 7, 7, 8, 7, 4], [0, 2, 8, 25, 35, 20, 10])
DEPARTURES = Priors([90, 3, 3, 2, 1, 0.7, 0.3], [30, 25, 20, 15, 7, 2, 1])


class Smoothed(NamedTuple):
    """Each year's rate as a multiple of the expected one."""

    multiple: Floats
    fitted: Floats  # its events
    slopes: Floats  # years × years: how it moves with each year's events
    unexplained: Floats  # the part of its error that chance in those events does not explain
    lean: Floats  # how much higher the prior for errors would put it


def smooth(
    years: Floats, events: Floats, expected: Floats, priors: Priors = YEARS, scale: float = 1
) -> Smoothed:
    """`expected` is 0 in a year that was not observed. Each τ is multiplied by `scale`."""
    apart = abs(years[:, None] - years)
    if not events.any():
        return Smoothed(np.ones(len(years)), 0 * events, 0 * apart, 0 * events, 0 * events)
    correlation = _RHOS[:, None, None] ** apart
    covariance = ((scale * _TAUS[:, None, None, None]) ** 2 * correlation).reshape(-1, *apart.shape)
    logs, posterior, likelihood = _laplace(covariance + _MEAN_VARIANCE, events, expected)

    variance = np.diagonal(posterior, axis1=1, axis2=2)
    means = np.exp(logs + np.minimum(variance, _MOST_VARIANCE) / 2)
    # Exact posterior means would add up to the catch that was seen.
    means *= events.sum() / (means @ expected)[:, None]
    with np.errstate(divide="ignore"):
        belief, wary = softmax(likelihood + np.log(np.repeat(priors, len(_RHOS), axis=1)), axis=1)
    multiple, slopes = belief @ means, np.einsum("g,gt,gtj->tj", belief, means, posterior)
    squared_error = wary @ (means**2 * variance + (means - multiple) ** 2)
    unexplained = np.sqrt(np.maximum(squared_error - slopes**2 @ (multiple * expected), 0))
    return Smoothed(multiple, multiple * expected, slopes, unexplained, wary @ means - multiple)


def _laplace(prior: Floats, events: Floats, expected: Floats) -> tuple[Floats, Floats, Floats]:
    """For each prior covariance: the log multiples' mode, their covariance, and the likelihood."""
    logs = np.tile(np.log((events + 0.5) / (expected + 0.5)), (len(prior), 1))
    for _ in range(_STEPS):  # of Newton's method
        fitted = expected * np.exp(logs)
        system = np.eye(len(events)) + fitted[:, :, None] * prior
        pull = np.linalg.solve(system, (fitted * logs + events - fitted)[..., None])
        logs = (prior @ pull)[..., 0]
    fit = np.sum(events * logs - expected * np.exp(logs) - pull[..., 0] * logs / 2, axis=1)
    return logs, prior @ np.linalg.inv(system), fit - np.linalg.slogdet(system)[1] / 2
