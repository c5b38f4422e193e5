"""Models with random intercepts: REML, and the Laplace approximation.

Each criterion is lme4's, minimised with its exact gradient. Both are even in each θ, so the search
needs no bounds, and a variance of 0 is an ordinary minimum.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import linalg, optimize
from scipy.special import expit

from bycatch.estimators.estimate import Floats
from bycatch.regression.delta import binomial_deviance
from bycatch.regression.design import Design, cross_product
from bycatch.regression.errors import FitError
from bycatch.regression.fit import RESIDUAL, Fit
from bycatch.regression.random_effects import Precision, RandomEffects

Criterion = Callable[[Floats], tuple[float, Floats]]

START_THETA = 0.4
ZERO_THETA = 1e-4


def fit_reml(fixed: Fit) -> Fit:
    """Add the design's random terms, if any, to a least-squares fit, and score it by REML."""
    if not fixed.design.groups:
        unscaled = fixed.covariance / fixed.variances[RESIDUAL]
        log_determinant = -np.linalg.slogdet(unscaled)[1]
        criterion = _reml_criterion(fixed, fixed.deviance, log_determinant)
        return replace(fixed, minus_2_log_likelihood=criterion)
    model = _Reml(fixed)
    terms = model.effects.terms
    best, _ = _minimise(model, np.full(len(terms), START_THETA), _spread(model.effects), terms)
    return model.evaluate(np.sinh(best))[0]


def fit_laplace(fixed: Fit) -> Fit:
    """Add the design's random terms to a logistic fit.

    The covariance comes from the curvature in θ and β together, as lme4's does.
    """
    if not fixed.design.groups:
        return fixed
    model = _Laplace(fixed.design)
    terms = model.effects.terms
    start = np.concatenate([np.full(len(terms), START_THETA), fixed.coefficients])
    spread = linalg.block_diag(_spread(model.effects), model.coefficient_spread(start))
    best, covariance = _minimise(model, start, spread, terms)
    criterion, _ = model(best)
    theta, coefficients = np.split(best, [len(terms)])
    return Fit(
        fixed.distribution,
        fixed.design,
        coefficients,
        covariance[len(terms) :, len(terms) :],
        model.predictor,
        binomial_deviance(fixed.design, model.predictor),
        criterion,
        variances={term: float(theta[terms.index(term)] ** 2) for term in fixed.design.groups},
    )


def _reml_criterion(fixed: Fit, squares: float, log_determinant: float) -> float:
    """-2 restricted log likelihood, with the covariates back in their own units."""
    df = fixed.residual_df
    profiled = df * (1 + np.log(2 * np.pi * squares / df))
    return float(log_determinant + 2 * fixed.design.log_scale + profiled)


class _Reml:
    """The REML criterion as a function of θ, with β and the residual variance profiled out."""

    def __init__(self, fixed: Fit) -> None:
        self.fixed = fixed
        design = fixed.design
        self.effects = effects = RandomEffects(design)
        self.zwz = effects.weigh(design.counts)
        self.zwz_sparse = effects.z_transposed @ (effects.z * design.counts[:, np.newaxis])
        self.zwx = cross_product(effects.z, design.counts, design.matrix)
        self.xwx = cross_product(design.matrix, design.counts, design.matrix)
        self.zwy = effects.z_transposed @ (design.counts * design.means)
        self.xwy = design.matrix.T @ (design.counts * design.means)

    def __call__(self, asinh_theta: Floats) -> tuple[float, Floats]:
        """On this scale the criterion keeps its curvature when a term dwarfs the residuals."""
        fit, gradient = self.evaluate(np.sinh(asinh_theta))
        return fit.minus_2_log_likelihood, gradient * np.cosh(asinh_theta)

    def evaluate(self, theta: Floats) -> tuple[Fit, Floats]:
        """The fit at θ, and the criterion's gradient there."""
        design, effects = self.fixed.design, self.effects
        scale = effects.per_level(theta)
        precision = Precision(effects, theta, self.zwz)
        scaled_zwx = scale[:, np.newaxis] * self.zwx
        absorbed = precision.solve(scaled_zwx)
        information = self.xwx - scaled_zwx.T @ absorbed
        unscaled = np.linalg.inv(information).astype(np.float64)
        coefficients = unscaled @ (self.xwy - absorbed.T @ (scale * self.zwy))
        modes = precision.solve(scale * self.zwy) - absorbed @ coefficients

        predictor = design.matrix @ coefficients + effects.z @ (scale * modes)
        residuals = design.means - predictor
        deviance = float(design.within_squares + design.counts @ residuals**2)
        squares = deviance + float(modes @ modes)
        variance = squares / self.fixed.residual_df
        log_determinant = precision.log_determinant + np.linalg.slogdet(information)[1]

        unabsorbed = self.zwx - self.zwz_sparse @ (scale[:, np.newaxis] * absorbed)
        gradient = 2 * precision.sensitivities() @ design.counts - 2 * effects.per_term(
            np.sum(absorbed @ unscaled * unabsorbed, axis=1)
            + modes * (effects.z_transposed @ (design.counts * residuals)) / variance
        )
        ratios = dict(zip(effects.terms, theta**2, strict=True))
        variances = {term: float(variance * ratios[term]) for term in design.groups}
        fit = Fit(
            self.fixed.distribution,
            design,
            coefficients,
            variance * unscaled,
            predictor,
            deviance,
            _reml_criterion(self.fixed, squares, log_determinant),
            variance,
            variances=variances | {RESIDUAL: variance},
        )
        return fit, gradient


class _Laplace:
    """The Laplace deviance as a function of θ and β. Each call starts from the last one's modes."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.effects = RandomEffects(design)
        self.modes = np.zeros(self.effects.starts[-1])
        self.predictor = np.zeros(len(design.counts))

    def __call__(self, parameters: Floats) -> tuple[float, Floats]:
        design, effects = self.design, self.effects
        precision = self._find_modes(parameters)
        scale = effects.per_level(precision.theta)
        p = expit(self.predictor)
        weights, residuals = design.counts * p * (1 - p), design.counts * (design.means - p)

        # log|H| depends on the predictor through the weights, both directly and through the modes.
        sensitivities = precision.sensitivities()
        direct = precision.theta @ sensitivities * weights * (1 - 2 * p)
        adjoint = precision.solve(scale * (effects.z_transposed @ direct))
        by_predictor = direct - weights * (effects.z @ (scale * adjoint)) - 2 * residuals
        by_theta = 2 * sensitivities @ weights + effects.per_term(
            self.modes * (effects.z_transposed @ by_predictor)
            + adjoint * (effects.z_transposed @ residuals)
        )
        criterion = self._penalised(self.predictor, self.modes) + precision.log_determinant
        return criterion, np.concatenate([by_theta, design.matrix.T @ by_predictor])

    def coefficient_spread(self, parameters: Floats) -> Floats:
        """A square root of β's approximate covariance."""
        precision = self._find_modes(parameters)
        matrix, p = self.design.matrix, expit(self.predictor)
        weights = self.design.counts * p * (1 - p)
        scale = self.effects.per_level(precision.theta)[:, np.newaxis]
        shared = scale * cross_product(self.effects.z, weights, matrix)
        information = cross_product(matrix, weights, matrix) - shared.T @ precision.solve(shared)
        return np.asarray(np.linalg.cholesky(np.linalg.inv(information)), np.float64)

    def _penalised(self, predictor: Floats, modes: Floats) -> float:
        return binomial_deviance(self.design, predictor) + float(modes @ modes)

    def _find_modes(self, parameters: Floats) -> Precision:
        """Move `modes` and `predictor` to the conditional modes by Newton's method."""
        design, effects = self.design, self.effects
        theta, coefficients = np.split(parameters, [len(effects.terms)])
        scale = effects.per_level(theta)
        self.predictor = design.matrix @ coefficients + effects.z @ (scale * self.modes)
        for _ in range(200):
            p = expit(self.predictor)
            precision = Precision(effects, theta, effects.weigh(design.counts * p * (1 - p)))
            score = scale * (effects.z_transposed @ (design.counts * (design.means - p)))
            step = precision.solve(score - self.modes)
            if np.abs(step).max() < 1e-10:
                return precision
            change = effects.z @ (scale * step)
            limit = self._penalised(self.predictor, self.modes) + 1e-6
            while self._penalised(self.predictor + change, self.modes + step) > limit:
                step, change = step / 2, change / 2
            self.modes, self.predictor = self.modes + step, self.predictor + change
        raise _failure(effects.terms)


def _spread(effects: RandomEffects) -> Floats:
    """Rough standard errors of θ, on a diagonal."""
    return np.diag(START_THETA / np.sqrt(effects.sizes))


def _minimise(
    criterion: Criterion, start: Floats, spread: Floats, terms: list[str]
) -> tuple[Floats, Floats]:
    """The parameters, θ first, that minimise a -2 log likelihood, and their covariance.

    The search runs in units of `spread`, a rough square root of that covariance. Its own verdict
    is not trusted: the result must curve upwards, within 0.01 standard errors of the minimum.
    """

    def halved(position: Floats) -> tuple[float, Floats]:
        value, gradient = criterion(start + spread @ position)
        return value / 2, spread.T @ gradient / 2

    position = np.zeros(len(start))
    for _ in range(3):
        position = optimize.minimize(
            halved, position, jac=True, method="BFGS", options={"gtol": 1e-4, "maxiter": 300}
        ).x
        gradient = halved(position)[1]
        nudges = 1e-4 * np.eye(len(start))
        hessian = np.array([halved(position + nudge)[1] - gradient for nudge in nudges]) / 1e-4
        hessian = (hessian + hessian.T) / 2
        curvatures, directions = np.linalg.eigh(hessian)
        if curvatures[0] <= 1e-7:
            position = position + directions[:, 0]  # a θ of 0 can be a maximum: step off it
            continue
        step = np.linalg.solve(hessian, gradient)
        if gradient @ step < 1e-4:
            best = start + spread @ (position - step)
            theta = best[: len(terms)]
            theta[np.abs(theta) < ZERO_THETA] = 0
            return best, spread @ np.linalg.solve(hessian, spread.T)
    raise _failure(terms)


def _failure(terms: list[str]) -> FitError:
    return FitError(f"the fit with random {', '.join(terms)} did not converge: try fewer terms")
