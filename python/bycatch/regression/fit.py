"""What every fitter returns."""

from dataclasses import dataclass, field
from math import log

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Design

RESIDUAL = "Residual"


@dataclass(frozen=True)
class Fit:
    """A fitted model. Likelihoods and deviances are those of the rows, not of their cells."""

    design: Design
    coefficients: Floats
    covariance: Floats
    variances: dict[str, float]
    predictor: Floats  # per cell, with the random effects at their conditional modes
    deviance: float
    minus_2_log_likelihood: float
    dispersion: float | None = None  # where it is measured from the residuals, so that tests are F
    shape: dict[str, float] = field(default_factory=dict)  # the likelihood's other parameters

    @property
    def scale(self) -> float:
        """What multiplies the distribution's variance, and divides a change in deviance."""
        return self.shape.get("phi", 1.0) if self.dispersion is None else self.dispersion

    @property
    def residual_df(self) -> int:
        return self.design.row_count - len(self.coefficients)

    @property
    def parameter_count(self) -> int:
        return len(self.coefficients) + len(self.variances) + len(self.shape)

    @property
    def aic(self) -> float:
        return self.minus_2_log_likelihood + 2 * self.parameter_count

    @property
    def bic(self) -> float:
        return self.minus_2_log_likelihood + log(self.design.row_count) * self.parameter_count
