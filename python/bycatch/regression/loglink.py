"""The distributions with a log link and an offset: negative binomial, Tweedie and gamma.

Given `like`, an earlier fit, each holds that fit's θ or power in place of estimating its own.
"""

from dataclasses import replace

import numpy as np
from scipy import optimize
from scipy.special import betainc, digamma, gammainc, gammaln, polygamma, xlogy

from bycatch.estimators.estimate import Floats
from bycatch.regression import tweedie
from bycatch.regression.design import Codes, Design
from bycatch.regression.errors import FitError
from bycatch.regression.fit import Distribution, Fit, NoVariation
from bycatch.regression.newton import inverse_information, newton, no_convergence

# Counts that vary no more than a Poisson's have an infinite θ. This one is as good.
MAX_THETA = 1e5
# The likelihood of whole numbers grows without limit as the power nears 1.
POWER_LIMITS = (1.01, 1.99)


class NegativeBinomial(Distribution):
    name = "negative_binomial"

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        """β and θ in turn. They are nearly independent, so few turns are needed."""
        y = design.response
        if np.any(y % 1):
            raise FitError("the negative binomial is for counts, and some catches are not whole")
        values, times = np.unique(y, return_counts=True)
        coefficients = _fit_poisson(design, allow_separation)
        mean = design.row_means(coefficients)
        excess = np.sum((y - mean) ** 2 - mean) / np.sum(mean**2)
        theta = like.shape["theta"] if like else 1 / float(np.clip(excess, 0.1, 100))

        def objective(predictor: Floats) -> tuple[float, Floats, Floats]:
            mean = np.exp(design.by_row(predictor))
            value = theta * np.log1p(mean / theta).sum() + y @ np.log1p(theta / mean)
            shrink = theta / (theta + mean)
            weights = shrink * mean * (theta + y) / (theta + mean)
            return 2 * value, design.by_cell(shrink * (y - mean)), design.by_cell(weights)

        step, longest = 0.0, 2.0
        for _ in range(100):
            coefficients = newton(design, objective, coefficients, allow_separation)
            mean = design.row_means(coefficients)
            if like:
                break
            last, step = step, _theta_step(theta, y, mean, values, times)
            longest /= 2 if last * step < 0 else 1
            step = min(float(np.clip(step, -longest, longest)), np.log(MAX_THETA / theta))
            # A large θ is barely determined, and barely matters.
            if abs(step) < 1e-7 * max(1, theta):
                break
            theta *= float(np.exp(step))
        else:
            raise no_convergence(design)

        predictor = design.matrix @ coefficients
        covariance = inverse_information(design, design.by_cell(mean * theta / (theta + mean)))
        kernel = objective(predictor)[0]
        exact = theta * np.log1p(values / theta) + xlogy(values, 1 + theta / values.clip(1))
        constant = 2 * times @ (gammaln(values + 1) + gammaln(theta) - gammaln(values + theta))
        deviance, criterion = float(kernel - 2 * times @ exact), float(kernel + constant)
        fit = Fit(self, design, coefficients, covariance, predictor, deviance, criterion)
        return replace(fit, shape={"theta": theta})

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return mean + mean**2 / fit.shape["theta"]

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        theta = fit.shape["theta"]
        share = theta / (theta + mean)
        less = np.where(response > 0, betainc(theta, response.clip(1), share), 0)
        return less, np.asarray(betainc(theta, response + 1, share), np.float64)


def _theta_step(theta: float, y: Floats, mean: Floats, values: Floats, times: Codes) -> float:
    """Newton's step in ln θ or, where the likelihood curves the wrong way, a long one uphill."""
    total = theta + mean
    excess = (y - mean) / total
    slope = times @ (digamma(values + theta) - digamma(theta))
    slope -= np.sum(np.log1p(mean / theta) + excess)
    curve = times @ (polygamma(1, values + theta) - polygamma(1, theta))
    curve = theta * (curve + np.sum((mean / theta + excess) / total)) + slope
    return float(-slope / curve if curve < 0 else np.copysign(np.inf, slope))


class Gamma(Distribution):
    name = "gamma"
    takes_zeros = False

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        """Standard errors use Pearson's dispersion, and the likelihood its own best shape."""
        y, n = design.response, design.row_count
        design.require_spare_rows("positive rows")
        coefficients = newton(design, _PowerSums(design, 2).objective, _flat_start(design))
        predictor = design.matrix @ coefficients
        errors = y / design.row_means(coefficients) - 1
        deviance = float(2 * np.sum(errors - np.log1p(errors)))
        if deviance < 1e-12 * n:
            raise NoVariation(self, design, coefficients)
        dispersion = float(errors @ errors) / (n - len(coefficients))

        # ln k − ψ(k) lies between 1/2k and 1/k.
        gap = deviance / (2 * n)
        k = optimize.brentq(lambda k: np.log(k) - digamma(k) - gap, 0.25 / gap, 2 / gap, rtol=1e-13)
        criterion = k * deviance + 2 * (n * (gammaln(k) + k - k * np.log(k)) + np.log(y).sum())
        covariance = dispersion * inverse_information(design, design.counts)
        fit = Fit(self, design, coefficients, covariance, predictor, deviance, criterion)
        return replace(fit, dispersion=dispersion, shape={"k": k})

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return mean**2

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        chance = np.asarray(gammainc(fit.shape["k"], fit.shape["k"] * response / mean), np.float64)
        return chance, chance


class Tweedie(Distribution):
    name = "tweedie"

    def fit(self, design: Design, like: Fit | None = None, allow_separation: bool = False) -> Fit:
        """Maximum likelihood in φ and the power. β does not depend on φ, and is profiled out."""
        design.require_spare_rows("rows")
        # In units of the mean positive catch, a tolerance means the same for grams as for tons.
        y = design.response
        unit = y[y > 0].mean()
        scaled = replace(design, response=y / unit, offset=design.offset - np.log(unit))
        profile = _TweedieProfile(scaled, allow_separation)
        if like:
            power = like.shape["power"]
            log_phi = np.log(like.shape["phi"] / unit ** (2 - power))
        else:
            log_phi, power = profile.maximise()
        criterion = 2 * profile(np.array([log_phi, power]))[0] * profile.positives
        criterion += 2 * profile.positives * np.log(unit)

        phi, coefficients = np.exp(log_phi) * unit ** (2 - power), profile.coefficients
        predictor = design.matrix @ coefficients
        kernel, _, weights = _PowerSums(design, power).objective(predictor)
        deviance = float(kernel + 2 * np.sum(y ** (2 - power)) / ((1 - power) * (2 - power)))
        scale = phi
        # At its lowest power φ is the step between counts, whatever their spread.
        if power < POWER_LIMITS[0] + 1e-4:
            mean = design.row_means(coefficients)
            pearson = np.sum((y - mean) ** 2 / mean**power) / (len(y) - len(coefficients))
            scale = max(phi, pearson)
        covariance = scale * inverse_information(design, weights)
        fit = Fit(self, design, coefficients, covariance, predictor, deviance, criterion)
        return replace(fit, shape={"phi": float(phi), "power": float(power)})

    def variance(self, fit: Fit, mean: Floats) -> Floats:
        return mean ** fit.shape["power"]

    def cumulative(self, fit: Fit, response: Floats, mean: Floats) -> tuple[Floats, Floats]:
        chance = tweedie.cumulative(response, mean, fit.shape["phi"], fit.shape["power"])
        return np.where(response > 0, chance, 0), chance


class _TweedieProfile:
    """Minus the log likelihood per positive row, as a function of ln φ and the power."""

    def __init__(self, design: Design, allow_separation: bool) -> None:
        self.design, self.allow_separation = design, allow_separation
        y = design.response
        self.values, self.times = np.unique(y[y > 0], return_counts=True)
        self.positives = int(self.times.sum())
        self.coefficients = _fit_poisson(design, allow_separation)

    def __call__(self, parameters: Floats) -> tuple[float, Floats]:
        design, (log_phi, power) = self.design, parameters
        objective = _PowerSums(design, power).objective
        self.coefficients = newton(design, objective, self.coefficients, self.allow_separation)
        log_mean = design.by_row(design.matrix @ self.coefficients)
        seen = design.response * np.exp((1 - power) * log_mean - log_phi) / (1 - power)
        expected = np.exp((2 - power) * log_mean - log_phi) / (2 - power)
        kernel = seen.sum() - expected.sum()
        kernel_by_power = (
            seen.sum() / (1 - power) - expected.sum() / (2 - power) - (seen - expected) @ log_mean
        )
        series, by_phi, by_power = tweedie.log_series(self.values, np.exp(log_phi), power)
        value = kernel + self.times @ (series - np.log(self.values))
        gradient = np.array([self.times @ by_phi - kernel, self.times @ by_power + kernel_by_power])
        return -value / self.positives, -gradient / self.positives

    def maximise(self) -> tuple[float, float]:
        """The maximum nearest to a power of 1.5."""
        y, mean = self.design.response, self.design.row_means(self.coefficients)
        pearson = np.sum((y - mean) ** 2) / np.sum(mean**1.5)
        if pearson < 1e-12:
            raise NoVariation(Tweedie(), self.design, self.coefficients)

        def criterion(position: Floats) -> tuple[float, Floats]:
            excess = np.exp(position[1])
            value, gradient = self(np.array([position[0], 1 + excess]))
            return value, gradient * [1, excess]

        # The search is in ln φ and ln(power − 1), within a small box that follows it. A long leap
        # would land among the spikes that whole numbers make near a power of 1.
        position = np.log([pearson, 0.5])
        powers = np.log(np.subtract(POWER_LIMITS, 1))
        limits = np.column_stack([position[0] + np.array([-12, 12]), powers])
        options = {"ftol": 1e-14, "gtol": 1e-7}
        for _ in range(30):
            box = np.clip(position + np.array([[-1, -0.7], [1, 0.7]]), *limits).T
            best = optimize.minimize(  # type: ignore[call-overload]
                criterion, position, jac=True, method="L-BFGS-B", bounds=box, options=options
            )
            position = best.x
            if np.abs(np.clip(position - best.jac, *limits) - position).max() < 1e-4:
                return float(position[0]), float(1 + np.exp(position[1]))
        raise no_convergence(self.design)


class _PowerSums:
    """With a variance of μᵖ, two sums per cell are all that β depends on, whatever the offsets."""

    def __init__(self, design: Design, power: float) -> None:
        self.power = power
        self.seen = design.by_cell(design.response * np.exp((1 - power) * design.offset))
        self.exposure = design.by_cell(np.exp((2 - power) * design.offset))

    def objective(self, predictor: Floats) -> tuple[float, Floats, Floats]:
        low, high = 1 - self.power, 2 - self.power
        seen = self.seen * np.exp(low * predictor)
        expected = self.exposure * np.exp(high * predictor)
        value = np.sum(expected / high if high else expected * predictor)
        value -= np.sum(seen / low if low else seen * predictor)
        return float(2 * value), seen - expected, high * expected - low * seen


def _fit_poisson(design: Design, allow_separation: bool) -> Floats:
    """A start that costs no pass over the rows. It separates wherever the real fit would."""
    objective = _PowerSums(design, 1).objective
    return newton(design, objective, _flat_start(design), allow_separation)


def _flat_start(design: Design) -> Floats:
    """The overall rate in every cell. The first term's columns always add up to 1."""
    start = np.zeros(design.matrix.shape[1])
    start[design.columns[design.lead]] = np.log(design.response.sum() / np.exp(design.offset).sum())
    return start
