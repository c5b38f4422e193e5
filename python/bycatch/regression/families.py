"""Each distribution as a small class, and the families of catch that they make up."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import betainc, expit, gammainc, ndtr

from bycatch.estimators.estimate import Floats
from bycatch.regression import tweedie
from bycatch.regression.design import Design
from bycatch.regression.fit import Fit
from bycatch.regression.fixed import fit_least_squares, fit_logistic
from bycatch.regression.loglink import fit_gamma, fit_negative_binomial, fit_tweedie


class Distribution(ABC):
    """Unless a subclass says otherwise: the catch itself, with a log link and log effort as offset.

    A `predictor` here includes the offset.
    """

    name: str
    takes_zeros = True

    def prepare(self, catch: Floats, effort: Floats) -> tuple[Floats, Floats]:
        """The response and the offset."""
        return catch, np.log(effort)

    def applies_to(self, catch: Floats) -> NDArray[np.bool_]:
        return (catch > 0) | self.takes_zeros

    @abstractmethod
    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        """With `like`, the shape of the variance is that fit's."""

    def mean(self, predictor: Floats) -> Floats:
        """Of the response."""
        return np.exp(predictor)

    def slope(self, mean: Floats) -> Floats:
        """The derivative of the mean by the predictor."""
        return mean

    @abstractmethod
    def variance(self, fit: Fit, mean: Floats) -> Floats:
        """Of the response, before it is multiplied by the fit's scale."""

    @abstractmethod
    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        """The probabilities of less than the response, and of no more than it."""

    def factor(self, fit: Fit | None, predictor: Floats) -> tuple[Floats, Floats]:
        """What the fit contributes to the catch per unit of effort, and its derivative."""
        mean = self.mean(predictor)
        return mean, self.slope(mean)

    def log_likelihood(self, fit: Fit, catch: Floats) -> float:
        """Of the catches of the fit's rows, whatever the response is."""
        return -fit.minus_2_log_likelihood / 2


class Binomial(Distribution):
    """Whether there is a catch. Effort plays no part."""

    name = "binomial"

    def prepare(self, catch: Floats, effort: Floats) -> tuple[Floats, Floats]:
        return np.sign(catch), np.zeros(len(catch))

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        return fit_logistic(design, allow_separation)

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
        return fit_least_squares(design)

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


class Gamma(Distribution):
    name = "gamma"
    takes_zeros = False

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        return fit_gamma(design)

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return mean**2

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        chance = np.asarray(gammainc(fit.shape["k"], fit.shape["k"] * response / mean), np.float64)
        return chance, chance


class NegativeBinomial(Distribution):
    name = "negative_binomial"

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        return fit_negative_binomial(design, like, allow_separation)

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return mean + mean**2 / fit.shape["theta"]

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        theta = fit.shape["theta"]
        share = theta / (theta + mean)
        less = np.where(response > 0, betainc(theta, response.clip(1), share), 0)
        return less, np.asarray(betainc(theta, response + 1, share), np.float64)


class Tweedie(Distribution):
    name = "tweedie"

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        return fit_tweedie(design, like, allow_separation)

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return mean ** fit.shape["power"]

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        chance = tweedie.cumulative(response, mean, fit.shape["phi"], fit.shape["power"])
        return np.where(response > 0, chance, 0), chance


BINOMIAL, LOGNORMAL, GAMMA = Binomial(), Lognormal(), Gamma()
NEGATIVE_BINOMIAL, TWEEDIE = NegativeBinomial(), Tweedie()


class Family(NamedTuple):
    """The expected catch rate is the product of the parts' factors."""

    parts: tuple[Distribution, ...]
    needs_counts: bool = False


FAMILIES: Mapping[str, Family] = {
    "negative_binomial": Family((NEGATIVE_BINOMIAL,), needs_counts=True),
    "tweedie": Family((TWEEDIE,)),
    "delta_gamma": Family((BINOMIAL, GAMMA)),
    "delta_lognormal": Family((BINOMIAL, LOGNORMAL)),
}
