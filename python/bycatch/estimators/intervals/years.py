"""How far a year's true total may be from an estimate that borrows other years' rates.

The truth is θ times the estimate. Over the years, θ has a gamma distribution with mean 1 and CV τ.
A year's own sets measure its θ with an error like that of a Poisson count. All years together
measure τ, which gives each year a distribution of θ: narrow if it was well observed, and as wide
as years differ if it was not.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import gammaln, softmax

from bycatch.estimators.columns import Positions
from bycatch.estimators.errors import gamma_quantile
from bycatch.estimators.estimate import Floats

# What is believed of τ before any year is seen: a gamma distribution of shape 3 with this mean, so
# that years are taken to differ until they are shown not to.
USUAL_CV = 0.6
MOST_NEIGHBOUR_EVENTS = 4
_CVS = np.geomspace(0.01, 3, 25)


class YearFactor(NamedTuple):
    squared_error: Floats  # the expected (θ − 1)²
    lower_95: Floats
    upper_95: Floats
    evidence: Floats  # twice the log likelihood ratio that the series' τ is over a tenth


def year_factors(
    series: Positions,
    year: Positions,
    measured: Floats,
    variance: Floats,
    borrowed: Floats,
    fleet_variance: Floats,
) -> YearFactor:
    """θ for each year. Years of one `series`, which counts from 0, share their τ.

    `measured` is the year's own estimate ÷ the borrowed one, with `variance` its sampling variance
    if θ were 1; both are NaN for a year without sets. `borrowed` is the share of the rate's sets
    that are of other years, and `fleet_variance` that of the fleet's catch about its mean.
    """
    seen = (variance > 0) & np.isfinite(measured)
    with np.errstate(divide="ignore", invalid="ignore"):
        exposure = np.where(seen, 1 / (variance * borrowed), 0)
    events = np.where(seen, measured, 0) * exposure
    alone = _factors(series, events, exposure, borrowed, fleet_variance)

    # A trend that no single year can show may be plain in a run of them. Each year lends its
    # neighbours a few events at most, so that they never outweigh a well observed year.
    weight = np.minimum(1, MOST_NEIGHBOUR_EVENTS / np.maximum(exposure, 1))
    events, exposure = (v + _of_neighbours(series, year, weight * v) for v in (events, exposure))
    in_a_run = _factors(series, events, exposure, borrowed, fleet_variance)
    return YearFactor(
        alone.squared_error,
        np.minimum(alone.lower_95, in_a_run.lower_95),
        np.maximum(alone.upper_95, in_a_run.upper_95),
        alone.evidence,
    )


def _of_neighbours(series: Positions, year: Positions, values: Floats) -> Floats:
    """The sum of the values of the two years on each side."""
    place = series * (np.ptp(year) + 3) + year - year.min() + 2
    table = np.bincount(place, values, place.max() + 3)
    return np.asarray(sum(table[place + step] for step in (-2, -1, 1, 2)))


def _factors(
    series: Positions, events: Floats, exposure: Floats, borrowed: Floats, fleet_variance: Floats
) -> YearFactor:
    prior = 1 / (_CVS**2 * borrowed[:, None])
    shape, rate = prior + events[:, None], prior + exposure[:, None]

    # The negative binomial likelihood of each τ, less what does not depend on τ.
    fit = gammaln(shape) - gammaln(prior) + prior * np.log(prior) - shape * np.log(rate)
    fits = np.zeros((series.max(initial=0) + 1, len(_CVS)))
    np.add.at(fits, series, fit)
    evidence = 2 * (fits.max(axis=1) - fits[:, _CVS < 0.11].max(axis=1))
    weights = softmax(fits + 3 * (np.log(_CVS) - _CVS / USUAL_CV), axis=1)[series]

    mean = (weights * shape / rate).sum(axis=1)
    spread = (weights * (shape / rate**2 + (shape / rate - mean[:, None]) ** 2)).sum(axis=1)
    spread += fleet_variance * mean
    lower, upper = (gamma_quantile(mean, spread, p) for p in (0.025, 0.975))
    return YearFactor((mean - 1) ** 2 + spread, lower, upper, evidence[series])
