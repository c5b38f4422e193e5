"""Newton's method over a design's cells: the one fitter behind every fixed-effect family."""

from collections.abc import Callable

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Design, cross_product
from bycatch.regression.errors import FitError

# From each cell's predictor: -2 log likelihood up to a constant, and each cell's score and weight.
Objective = Callable[[Floats], tuple[float, Floats, Floats]]


class Separation(FitError):
    """The likelihood rises for ever along `direction`, as some cells' means near their limit."""

    def __init__(self, direction: Floats) -> None:
        super().__init__("an effect is infinite")
        self.direction = direction


def newton(
    design: Design,
    objective: Objective,
    start: Floats,
    allow_separation: bool = False,
    longest: float = 10,
) -> Floats:
    """The coefficients that minimise a convex objective.

    Under separation the objective reaches its limit while some predictors run off to infinity.
    That is an error, unless only the limit is wanted. No step moves a predictor by more than
    `longest`, so that no exponential overflows.
    """
    matrix, coefficients, runaway_steps = design.matrix, start, 0
    transposed = matrix.T
    value, scores, weights = objective(matrix @ start)
    for _ in range(200):
        score = transposed @ scores
        step = _solve(cross_product(matrix, weights, matrix), score)
        reach, gain = np.abs(matrix @ step).max(), score @ step
        runaway_steps = runaway_steps + 1 if gain < 1e-6 and reach > 0.1 else 0
        if runaway_steps == 3 and not allow_separation:
            raise Separation(step)
        if runaway_steps == 3:
            return coefficients
        if reach < 1e-6:  # the error that is left is about its square
            return coefficients + step
        step *= min(1, longest / reach)
        limit = value + 1e-6 + 1e-12 * abs(value)
        for _ in range(60):
            value, scores, weights = objective(matrix @ (coefficients + step))
            if value <= limit:
                break
            step /= 2
        else:
            break
        coefficients = coefficients + step
    raise no_convergence(design)


def inverse_information(design: Design, weights: Floats) -> Floats:
    """The coefficients' covariance, from each cell's weight."""
    information = cross_product(design.matrix, weights, design.matrix)
    return _solve(information, np.eye(len(information)))


def no_convergence(design: Design) -> FitError:
    return FitError(f"the fit of {', '.join(design.columns)} did not converge")


def _solve(information: Floats, right: Floats) -> Floats:
    """Separation can make the information singular. The shortest solution then serves."""
    try:
        return np.asarray(np.linalg.solve(information, right), np.float64)
    except np.linalg.LinAlgError:
        return np.asarray(np.linalg.lstsq(information, right)[0], np.float64)
