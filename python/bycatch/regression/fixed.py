"""Models with fixed effects only: logistic regression and least squares."""

import numpy as np
from scipy.special import expit

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Design, cross_product
from bycatch.regression.errors import FitError, TermError
from bycatch.regression.fit import RESIDUAL, Fit


def binomial_deviance(design: Design, predictor: Floats) -> float:
    """-2 log likelihood of the rows' presences, given each cell's logit."""
    return float(2 * design.counts @ (np.logaddexp(0, predictor) - design.means * predictor))


def fit_logistic(design: Design, allow_separation: bool = False) -> Fit:
    """Maximum likelihood by Newton's method.

    Under separation the deviance reaches its limit while some logits run off to infinity. That is
    an error, unless only the deviance is wanted.
    """
    matrix = design.matrix
    coefficients = np.zeros(matrix.shape[1])
    predictor = matrix @ coefficients
    runaway_steps = 0
    for _ in range(200):
        p = expit(predictor)
        information = cross_product(matrix, design.counts * p * expit(-predictor), matrix)
        score = matrix.T @ (design.counts * (design.means - p))
        step = _solve(information, score)
        change, gain = matrix @ step, score @ step
        runaway_steps = runaway_steps + 1 if gain < 1e-6 and np.abs(change).max() > 0.1 else 0
        if runaway_steps == 3 and not allow_separation:
            raise _separation(design, step)
        deviance = binomial_deviance(design, predictor)
        if runaway_steps == 3 or (gain < 1e-15 and not runaway_steps):
            covariance = _solve(information, np.eye(len(step)))
            return Fit(design, coefficients, covariance, {}, predictor, deviance, deviance)
        size = 1.0
        while binomial_deviance(design, predictor + size * change) > deviance + 1e-6:
            size /= 2
        coefficients = coefficients + size * step
        predictor = matrix @ coefficients
    raise FitError(f"the fit of {', '.join(design.columns)} did not converge")


def fit_least_squares(design: Design) -> Fit:
    """Ordinary least squares on the rows, computed from their cells."""
    matrix, n = design.matrix, design.row_count
    if n <= matrix.shape[1]:
        raise FitError(
            f"{n} positive rows are too few for the {matrix.shape[1]} parameters of "
            f"{', '.join(design.columns)}"
        )
    unscaled = np.linalg.inv(cross_product(matrix, design.counts, matrix)).astype(np.float64)
    coefficients = unscaled @ (matrix.T @ (design.counts * design.means))
    predictor = matrix @ coefficients
    squares = float(design.within_squares + design.counts @ (design.means - predictor) ** 2)
    if squares < 1e-18 * n:
        raise FitError(
            f"the positive catch rates do not vary within {', '.join(design.columns)}, "
            "so their variance cannot be estimated"
        )
    variance = squares / (n - len(coefficients))
    criterion = n * (1 + np.log(2 * np.pi * squares / n))
    return Fit(
        design,
        coefficients,
        variance * unscaled,
        {RESIDUAL: variance},
        predictor,
        squares,
        criterion,
    )


def _solve(information: Floats, right: Floats) -> Floats:
    """Separation can make the information singular. The shortest solution then serves."""
    try:
        return np.asarray(np.linalg.solve(information, right), np.float64)
    except np.linalg.LinAlgError:
        return np.asarray(np.linalg.lstsq(information, right)[0], np.float64)


def _separation(design: Design, runaway: Floats) -> TermError:
    """Name a level or covariate that separates by itself, or else the terms in `runaway`."""
    for term in design.columns:
        variable = design.variables[term]
        if variable.is_factor:
            rows = np.bincount(variable.codes, design.counts)
            positives = np.rint(np.bincount(variable.codes, design.counts * design.means))
            for level, total, count in zip(variable.values, rows, positives, strict=True):
                if count in (0, total):
                    return TermError(
                        term,
                        f"separation in {term}: level {level} has a catch in {count:,.0f} of its "
                        f"{total:,.0f} rows, so its effect is infinite",
                    )
        else:
            values = variable.values.astype(np.float64)[variable.codes]
            caught, missed = values[design.means > 0], values[design.means < 1]
            if caught.min() >= missed.max() or caught.max() <= missed.min():
                return _separated_by([term])
    movement = {
        term: np.ptp(design.matrix[:, columns] @ runaway[columns])
        for term, columns in design.columns.items()
        if term != design.lead
    }
    largest = max(movement.values())
    return _separated_by([term for term, size in movement.items() if size >= largest / 100])


def _separated_by(terms: list[str]) -> TermError:
    return TermError(
        terms[-1],
        f"separation in {' and '.join(terms)}: some rows' presence is predicted perfectly, "
        "so an effect is infinite",
    )
