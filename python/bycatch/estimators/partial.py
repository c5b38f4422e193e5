"""Partial pooling: each year's rate, drawn towards its neighbours' and the series' mean.

A year's catch ÷ the dispersion is like a Poisson count. The logs of the years' true rates are
normal, with an unknown mean and the covariance τ² × rho^|years apart|. Each pair of τ and rho on a
grid gives the rates by Laplace's approximation, and counts by its likelihood and a prior.
"""

from typing import NamedTuple

import numpy as np

from bycatch.estimators.estimate import Floats

_TAUS = np.array([0, 0.1, 0.2, 0.35, 0.6, 1, 1.8])
_RHOS = np.array([0, 0.6, 0.9])
# The estimate takes years to be alike until they are shown not to be, and its error the reverse.
_PRIOR = np.array([0.5, 0.1, 0.1, 0.1, 0.1, 0.07, 0.03])
_WARY_PRIOR = np.array([0, 0.05, 0.15, 0.3, 0.3, 0.15, 0.05])
_MEAN_VARIANCE = 100  # which leaves the series' level to the data
_STEPS = 6


class Smoothed(NamedTuple):
    """Each year's rate as a multiple of the pooled one."""

    multiple: Floats
    squared_error: Floats  # that is expected of it
    slopes: Floats  # years × years: how each multiple moves with each year's events


def smooth(years: Floats, events: Floats, expected: Floats) -> Smoothed:
    """`expected` are the events at the pooled rate, and are 0 in a year that was not observed."""
    apart = abs(years[:, None] - years)
    correlation = _RHOS[:, None, None] ** apart
    covariance = (_TAUS[:, None, None, None] ** 2 * correlation).reshape(-1, *apart.shape)
    logs, posterior, likelihood = _laplace(covariance + _MEAN_VARIANCE, events, expected)

    variance = np.diagonal(posterior, axis1=1, axis2=2)
    means = np.exp(logs + variance / 2)
    # Exact posterior means would add up to the catch that was seen.
    means *= events.sum() / (means @ expected)[:, None]
    belief, wary = (_belief(likelihood, prior) for prior in (_PRIOR, _WARY_PRIOR))
    multiple = belief @ means
    return Smoothed(
        multiple,
        wary @ (means**2 * variance + (means - multiple) ** 2),
        np.einsum("g,gt,gtj->tj", belief, means, posterior),
    )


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


def _belief(likelihood: Floats, prior: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        logs = likelihood + np.log(np.repeat(prior, len(_RHOS)))
    belief = np.exp(logs - logs.max())
    return np.asarray(belief / belief.sum())
