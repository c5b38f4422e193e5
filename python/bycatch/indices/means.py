"""From fitted submodels to yearly means, as Lo et al. (1992) and SEDAR77-DW25 combine them."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import expit

from bycatch.estimators.delta_lognormal import finney_g
from bycatch.estimators.estimate import Floats, lognormal_bounds
from bycatch.regression.fit import RESIDUAL, Fit


def least_squares_means(fit: Fit, observed_margins: bool) -> tuple[Floats, Floats]:
    """Each year's mean on the link scale, and its variance, with covariates at their means."""
    design = fit.design
    contrasts = np.eye(len(design.variables["year"].values), len(fit.coefficients))
    for term, columns in design.columns.items():
        variable = design.variables[term]
        if term != "year" and variable.is_factor:
            margins = np.bincount(variable.codes, design.counts) / design.row_count
            contrasts[:, columns] = margins[1:] if observed_margins else 1 / len(margins)
    return contrasts @ fit.coefficients, np.sum(contrasts @ fit.covariance * contrasts, axis=1)


def yearly_probability(fit: Fit) -> pd.DataFrame:
    """The probability of a catch, and its delta-method variance, by year."""
    logit, variance = least_squares_means(fit, observed_margins=False)
    p = expit(logit)
    return _by_year(fit, p, (p * (1 - p)) ** 2 * variance)


def yearly_positive_rate(fit: Fit) -> pd.DataFrame:
    """The mean positive rate with Lo's bias correction, and its variance, by year."""
    log_mean, variance = least_squares_means(fit, observed_margins=True)
    d, residual = fit.residual_df, fit.variances[RESIDUAL]
    g1 = finney_g(d + 1, (d + 1) / (2 * d) * (residual - variance))
    g2 = finney_g(d + 1, (d + 1) / d * (residual - 2 * variance))
    return _by_year(fit, np.exp(log_mean) * g1, np.exp(2 * log_mean) * (g1**2 - g2))


def yearly_rate(fit: Fit) -> pd.DataFrame:
    """The mean rate under a log link, which needs no correction, and its variance, by year."""
    log_mean, variance = least_squares_means(fit, observed_margins=True)
    return _by_year(fit, np.exp(log_mean), np.exp(2 * log_mean) * variance)


def scale_index(index: ArrayLike, cv: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """The index scaled to a mean of 1, and its bounds. DW25's Table 7 uses 2, not 1.96."""
    index = np.asarray(index, np.float64)
    scaled = index / np.nanmean(index)
    return scaled, *lognormal_bounds(scaled, cv, quantile=2)


def _by_year(fit: Fit, mean: Floats, variance: Floats) -> pd.DataFrame:
    years = fit.design.variables["year"].values
    return pd.DataFrame({"mean": mean, "variance": variance}, index=years)
