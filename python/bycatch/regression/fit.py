"""What every distribution offers, and what fitting one returns."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from math import log

import numpy as np
from numpy.typing import NDArray

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Design
from bycatch.regression.errors import FitError

RESIDUAL = "Residual"


@dataclass(frozen=True)
class Fit:
    """A fitted model. Likelihoods and deviances are those of the rows, not of their cells."""

    distribution: "Distribution"
    design: Design
    coefficients: Floats
    covariance: Floats
    predictor: Floats  # per cell, with the random effects at their conditional modes
    deviance: float
    minus_2_log_likelihood: float
    dispersion: float | None = None  # where it is measured from the residuals, so that tests are F
    shape: dict[str, float] = field(default_factory=dict)  # the likelihood's other parameters
    variances: dict[str, float] = field(default_factory=dict)

    @property
    def fitted(self) -> Floats:
        """The mean of each row's response."""
        return self.distribution.mean(self.design.by_row(self.predictor))

    @property
    def scale(self) -> float:
        """What multiplies the distribution's variance, and divides a change in deviance."""
        return self.shape.get("phi", 1.0) if self.dispersion is None else self.dispersion

    @property
    def residual_df(self) -> int:
        return self.design.row_count - len(self.coefficients)

    @property
    def figures(self) -> dict[str, float]:
        """Those by which models are compared."""
        rows, criterion = self.design.row_count, self.minus_2_log_likelihood
        parameters = len(self.coefficients) + len(self.variances) + len(self.shape)
        return {
            "n": rows,
            "residual_df": self.residual_df,
            "deviance": self.deviance,
            "minus_2_log_likelihood": criterion,
            "aic": criterion + 2 * parameters,
            "bic": criterion + log(rows) * parameters,
        }

    @property
    def spread(self) -> dict[str, float]:
        """The parameters of the variance, as users are shown them."""
        power = self.shape.get("power", np.nan)
        return {"dispersion": self.shape.get("theta", self.scale), "power": power}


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


class NoVariation(FitError):
    """The terms fit every row exactly. `fit` has sound coefficients, and no likelihood."""

    def __init__(self, distribution: Distribution, design: Design, coefficients: Floats) -> None:
        super().__init__(
            f"the positive catch rates do not vary within {', '.join(design.columns)}, "
            "so their variance cannot be estimated"
        )
        certain, predictor = np.zeros((len(coefficients),) * 2), design.matrix @ coefficients
        self.fit = Fit(
            distribution, design, coefficients, certain, predictor, 0, np.nan, dispersion=0
        )
