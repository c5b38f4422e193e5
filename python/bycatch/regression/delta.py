"""The two parts of a delta-lognormal model: logistic regression, and least squares."""

from dataclasses import replace

import numpy as np
from scipy.special import expit, ndtr

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Design
from bycatch.regression.fit import RESIDUAL, Distribution, Fit, NoVariation
from bycatch.regression.newton import inverse_information, newton


def binomial_deviance(design: Design, predictor: Floats) -> float:
    """-2 log likelihood of the rows' presences, given each cell's logit."""
    return float(2 * design.counts @ (np.logaddexp(0, predictor) - design.means * predictor))


class Binomial(Distribution):
    """Whether there is a catch. Effort plays no part."""

    name = "binomial"

    def prepare(self, catch: Floats, effort: Floats) -> tuple[Floats, Floats]:
        return np.sign(catch), np.zeros(len(catch))

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        def objective(predictor: Floats) -> tuple[float, Floats, Floats]:
            p, counts = expit(predictor), design.counts
            weights = counts * p * expit(-predictor)
            return binomial_deviance(design, predictor), counts * (design.means - p), weights

        start = np.zeros(design.matrix.shape[1])
        coefficients = newton(design, objective, start, allow_separation, longest=np.inf)
        predictor = design.matrix @ coefficients
        deviance, _, weights = objective(predictor)
        covariance = inverse_information(design, weights)
        return Fit(self, design, coefficients, covariance, predictor, deviance, deviance)

    def mean(self, predictor: Floats) -> Floats:
        return expit(predictor)

    def slope(self, mean: Floats) -> Floats:
        return mean * (1 - mean)

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return mean * (1 - mean)

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        return response * (1 - mean), 1 - (1 - response) * mean


class Lognormal(Distribution):
    """The response is the log of the catch rate."""

    name = "lognormal"
    takes_zeros = False

    def prepare(self, catch: Floats, effort: Floats) -> tuple[Floats, Floats]:
        return np.log(catch / effort), np.zeros(len(catch))

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        """Ordinary least squares on the rows, computed from their cells."""
        matrix, n = design.matrix, design.row_count
        design.require_spare_rows("positive rows")
        unscaled = inverse_information(design, design.counts)
        coefficients = unscaled @ (matrix.T @ (design.counts * design.means))
        predictor = matrix @ coefficients
        squares = float(design.within_squares + design.counts @ (design.means - predictor) ** 2)
        if squares < 1e-18 * n:
            raise NoVariation(self, design, coefficients)
        variance = squares / (n - len(coefficients))
        criterion = n * (1 + np.log(2 * np.pi * squares / n))
        fit = Fit(self, design, coefficients, variance * unscaled, predictor, squares, criterion)
        return replace(fit, dispersion=variance, variances={RESIDUAL: variance})

    def mean(self, predictor: Floats) -> Floats:
        return predictor

    def slope(self, mean: Floats) -> Floats:
        return np.ones(len(mean))

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return np.ones(len(mean))

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        chance = ndtr((response - mean) / np.sqrt(fit.scale))
        return chance, chance

    def factor(self, fit: Fit | None, predictor: Floats) -> tuple[Floats, Floats]:
        rate = np.exp(predictor + (fit.scale / 2 if fit else 0))
        return rate, rate

    def log_likelihood(self, fit: Fit, catch: Floats) -> float:
        return float(-fit.minus_2_log_likelihood / 2 - np.log(catch).sum())
