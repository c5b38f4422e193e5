"""From fitted submodels to yearly means, as Lo et al. (1992) and SEDAR77-DW25 combine them."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from bycatch.estimators.delta_lognormal import finney_g
from bycatch.estimators.estimate import Floats, lognormal_bounds
from bycatch.regression.families import BINOMIAL, LOGNORMAL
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


def yearly_means(fit: Fit) -> pd.DataFrame:
    """By year, the probability of a catch or else the mean rate, and its variance."""
    predictor, variance = least_squares_means(fit, fit.distribution is not BINOMIAL)
    mean = fit.distribution.mean(predictor)
    if fit.distribution is LOGNORMAL:  # which alone needs Lo's correction for bias
        d, residual = fit.residual_df, fit.variances[RESIDUAL]
        g1 = finney_g(d + 1, (d + 1) / (2 * d) * (residual - variance))
        g2 = finney_g(d + 1, (d + 1) / d * (residual - 2 * variance))
        mean, variance = np.exp(mean) * g1, np.exp(2 * mean) * (g1**2 - g2)
    else:  # by the delta method
        variance = fit.distribution.slope(mean) ** 2 * variance
    years = fit.design.variables["year"].values
    return pd.DataFrame({"mean": mean, "variance": variance}, index=years)


def scale_index(index: ArrayLike, cv: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """The index scaled to a mean of 1, and its bounds. DW25's Table 7 uses 2, not 1.96."""
    index = np.asarray(index, np.float64)
    scaled = index / np.nanmean(index)
    return scaled, *lognormal_bounds(scaled, cv, quantile=2)
