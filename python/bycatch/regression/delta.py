"""Logistic regression and least squares, with fixed effects only."""

import numpy as np
from scipy.special import expit

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Design
from bycatch.regression.errors import FitError
from bycatch.regression.fit import RESIDUAL, Fit
from bycatch.regression.newton import inverse_information, newton


class NoVariation(FitError):
    """The terms fit every row exactly. `fit` has sound coefficients, and no likelihood."""

    def __init__(self, design: Design, coefficients: Floats) -> None:
        super().__init__(
            f"the positive catch rates do not vary within {', '.join(design.columns)}, "
            "so their variance cannot be estimated"
        )
        certain, predictor = np.zeros((len(coefficients),) * 2), design.matrix @ coefficients
        self.fit = Fit(design, coefficients, certain, {}, predictor, 0, np.nan, dispersion=0)


def binomial_deviance(design: Design, predictor: Floats) -> float:
    """-2 log likelihood of the rows' presences, given each cell's logit."""
    return float(2 * design.counts @ (np.logaddexp(0, predictor) - design.means * predictor))


def fit_logistic(design: Design, allow_separation: bool = False) -> Fit:
    def objective(predictor: Floats) -> tuple[float, Floats, Floats]:
        p, counts = expit(predictor), design.counts
        weights = counts * p * expit(-predictor)
        return binomial_deviance(design, predictor), counts * (design.means - p), weights

    start = np.zeros(design.matrix.shape[1])
    coefficients = newton(design, objective, start, allow_separation, longest=np.inf)
    predictor = design.matrix @ coefficients
    deviance, _, weights = objective(predictor)
    covariance = inverse_information(design, weights)
    return Fit(design, coefficients, covariance, {}, predictor, deviance, deviance)


def fit_least_squares(design: Design) -> Fit:
    """Ordinary least squares on the rows, computed from their cells."""
    matrix, n = design.matrix, design.row_count
    require_spare_rows(design, "positive rows")
    unscaled = inverse_information(design, design.counts)
    coefficients = unscaled @ (matrix.T @ (design.counts * design.means))
    predictor = matrix @ coefficients
    squares = float(design.within_squares + design.counts @ (design.means - predictor) ** 2)
    if squares < 1e-18 * n:
        raise NoVariation(design, coefficients)
    variance = squares / (n - len(coefficients))
    criterion = n * (1 + np.log(2 * np.pi * squares / n))
    covariance, variances = variance * unscaled, {RESIDUAL: variance}
    return Fit(design, coefficients, covariance, variances, predictor, squares, criterion, variance)


def require_spare_rows(design: Design, rows: str) -> None:
    """A dispersion can be measured only with more rows than coefficients."""
    if design.row_count <= design.matrix.shape[1]:
        raise FitError(
            f"{design.row_count} {rows} are too few for the {design.matrix.shape[1]} parameters "
            f"of {', '.join(design.columns)}"
        )
