"""docs/intervals.md worked step by step, with none of our functions, and in its own letters.

There are two fates, two regions and four years, of trips with unequal effort.
"""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import root
from scipy.special import gammaln, softmax
from scipy.stats import gamma, t

from programmes import PARTIAL, Haul, Programme, programmes, totals
from small import loaded

YEARS, REGIONS, FLEET = np.arange(2018, 2022), ("north", "south"), 500
RATE, LOW, HIGH = 0.4, 0.25, 0.6
_rng = np.random.default_rng(8)
EFFORT = _rng.integers(1, 6, (2, 4, 9)).astype(float)  # regions × years × trips
_means = EFFORT * _rng.gamma(1.5, 1, EFFORT.shape) * np.array([[2], [1.5], [0.6], [0.5]])
CATCH = _rng.poisson([_means, _means / 3]).astype(float)  # dead and live
SEEN = CATCH.sum(axis=(1, 3))


def ours(folder, settings):
    observed = [
        Haul(*map(int, CATCH[:, r, y, trip]), YEARS[y], REGIONS[r], hours=EFFORT[r, y, trip])
        for r, y, trip in np.ndindex(EFFORT.shape)
    ]
    fishery = Programme(observed, FLEET, [(RATE, LOW, HIGH)])
    with loaded(programmes(folder, settings, {"f": fishery})) as answer:
        found = totals(answer)
    return [[found["f", year][column] for column in (0, 1, 3, 4, 5)] for year in YEARS]


def quantile(p, mean, variance):
    return gamma.ppf(p, mean**2 / variance, scale=variance / mean)


def shifts(y, x):
    """Of the ratio along the last axis."""
    total = x.sum(axis=-1, keepdims=True)
    return (y - y.sum(axis=-1, keepdims=True) / total * x) / (total - x)


def large_shift(d):
    return 1.2 * np.sqrt(np.sum(d**4) / np.sum(d**2))


def residuals(y, x):
    return y - y.sum() / x.sum() * x


def large_catch(y, x):
    return max(0.65 * (np.sum(residuals(y, x) ** 4) / len(YEARS)) ** 0.25, 1)


def interval(dead, live, counted=(0, 0)):
    """Steps 4 and 5, from each fate's steps 1 to 3."""

    def added(name):
        return dead[name] + RATE * live[name]

    def largest(name):
        return max(dead[name], RATE * live[name])

    estimate, w, df = added("T"), largest("w"), EFFORT.size - 1
    correlation = np.sum(dead["d"] * live["d"]) / np.prod(
        [np.linalg.norm(f["d"]) for f in (dead, live)]
    )
    assert correlation > 0
    squares = (
        dead["S"] + RATE**2 * live["S"] + 2 * RATE * correlation * np.sqrt(dead["S"] * live["S"])
    )
    floor = dead["P"] + RATE**2 * live["P"]
    v, upper_v = (max(k * squares, floor) for k in (1, (t.ppf(0.975, df) / 1.959964) ** 2))
    reach = t.ppf(0.975, np.clip(3 * v / w**2, 3, df)) * np.sqrt(np.log1p(v / estimate**2))
    lower = estimate / np.exp(reach) - largest("dispersion")
    upper = max(quantile(0.975, estimate + w, upper_v + w**2), 3.69 * largest("u") + estimate / 10)

    total, released = estimate + counted[0] + RATE * counted[1], live["T"] + counted[1]
    b = np.array([estimate - lower, added("below"), released * (RATE - LOW)])
    c = np.array([upper - estimate, added("above"), released * (HIGH - RATE)])
    lower, upper = total / np.exp(np.linalg.norm(np.log1p(-b / total))), total + np.linalg.norm(c)
    error = np.sqrt(v + added("error") ** 2 + ((b[2] + c[2]) / 3.92) ** 2)
    return total, error, lower, upper, np.log(max(upper / total, total / lower)) / 1.96


def pooled(catch):
    y, x = (values.swapaxes(0, 1).reshape(len(YEARS), -1) for values in (catch, EFFORT))
    rate, per = y.sum() / x.sum(), 2 * FLEET / x.sum()
    estimate, d = 2 * FLEET * rate, 2 * FLEET * shifts(y.ravel(), x.ravel())

    def of_catch(y, x):
        return max(x.sum() ** 2 * np.sum(shifts(y, x) ** 2), y.sum())

    phi = min(sum(map(of_catch, y, x)), of_catch(y.ravel(), x.ravel())) / y.sum()
    s, tau = 1 - x.sum(axis=1) / x.sum(), np.geomspace(0.01, 3, 25)[:, None]

    def theta(events, exposure):
        k = 1 / (tau**2 * s)
        fit = gammaln(k + events) - gammaln(k) + k * np.log(k) - (k + events) * np.log(k + exposure)
        weights = softmax(fit.sum(axis=1) + 3 * np.log(tau[:, 0]) - 5 * tau[:, 0])
        means = (k + events) / (k + exposure)
        mean = weights @ means
        variance = weights @ (means / (k + exposure) + means**2) - mean**2
        return mean, variance + mean * phi * s / estimate

    own = np.array([y.sum(axis=1), rate * x.sum(axis=1)]) / (phi * s)
    is_near = np.isin(abs(YEARS[:, None] - YEARS), (1, 2))
    alone, in_a_run = theta(*own), theta(*own + own * np.minimum(4 / own[1], 1) @ is_near)
    low = np.minimum(quantile(0.025, *alone), quantile(0.025, *in_a_run)).clip(max=1)
    high = np.maximum(quantile(0.975, *alone), quantile(0.975, *in_a_run)).clip(min=1)
    sampling = {"T": estimate, "d": d, "S": d @ d, "P": estimate**2 / y.sum(), "dispersion": 0}
    sampling |= {"w": max(large_shift(d), per), "u": large_catch(y, x) * per}
    years = estimate * np.array([np.hypot(alone[0] - 1, np.sqrt(alone[1])), 1 - low, high - 1])
    return [sampling | dict(zip(("error", "below", "above"), row, strict=True)) for row in years.T]


def test_a_pooled_interval(tmp_path):
    expected = list(map(interval, *map(pooled, CATCH)))
    assert np.array(ours(tmp_path, "method: ratio")) == pytest.approx(np.array(expected), rel=1e-4)


def laplace(n, expected, tau, rho):
    prior = 100 + tau**2 * rho ** abs(YEARS[:, None] - YEARS)
    # In terms of independent normal variables z, since τ = 0 makes the prior singular.
    values, vectors = np.linalg.eigh(prior)
    factor = vectors * np.sqrt(values.clip(0))
    z = root(lambda z: (n - expected * np.exp(factor @ z)) @ factor - z, 0 * n, method="lm").x
    mode = factor @ z
    information = np.eye(len(n)) + factor.T * (expected * np.exp(mode)) @ factor
    covariance = factor @ np.linalg.solve(information, factor.T)
    fit = n @ mode - expected @ np.exp(mode) - (z @ z + np.linalg.slogdet(information)[1]) / 2
    m = np.exp(mode + np.minimum(np.diag(covariance), 0.5) / 2)
    return m * n.sum() / (m @ expected), covariance, fit


def smoothed(n, expected, priors, scale=1):
    """M, J, U and L."""
    grid = product(scale * np.array([0, 0.1, 0.2, 0.35, 0.6, 1, 1.8]), (0, 0.6, 0.9))
    m, c, fit = map(np.array, zip(*(laplace(n, expected, *pair) for pair in grid), strict=True))
    estimate, error = (w / w.sum() for w in np.repeat(priors, 3, axis=1) * softmax(fit))
    multiple, slope = estimate @ m, np.tensordot(estimate, m[..., None] * c, 1)
    squared = error @ (m**2 * np.diagonal(c, 0, 1, 2) + (m - multiple) ** 2)
    unexplained = np.sqrt(np.maximum(squared - slope**2 @ (multiple * expected), 0))
    return multiple, slope, unexplained, error @ m - multiple


def partial():
    """Each fate's years. Arrays are fates × regions × years × trips, as far as they have those."""
    y, x, d = CATCH.sum(axis=3), EFFORT.sum(axis=2), shifts(CATCH, EFFORT)
    squares = (CATCH - (y / x)[..., None] * EFFORT) ** 2 / (1 - EFFORT / x[..., None])
    phi = np.maximum(squares.sum(axis=(2, 3)) / y.sum(axis=2), 1)
    moves = x[..., None] * d
    overlap = max(np.sum(moves.sum(axis=0) ** 2) / np.sum(moves**2), 1)
    common = np.average(phi, weights=y.sum(axis=2)) * overlap
    expected = np.einsum("fr,rs->s", y.sum(axis=2) / x.sum(axis=1), x) / common
    priors = [[60, 7, 7, 7, 8, 7, 4], [0, 2, 8, 25, 35, 20, 10]]
    m, j, u, lean = smoothed(y.sum(axis=(0, 1)) / common, expected, priors)
    priors = [[90, 3, 3, 2, 1, 0.7, 0.3], [30, 25, 20, 15, 7, 2, 1]]

    def series(f, r):
        q = m * y[f, r].sum() / (m @ x[r])
        room = np.sqrt(1 - y[f, r].sum() / y.sum())
        own_m, own_j, own_u, _ = smoothed(y[f, r] / phi[f, r], q * x[r] / phi[f, r], priors, room)
        rate, a = q * own_m, q[:, None] * own_j * x[r] / phi[f, r]
        return rate, a, (rate / m)[:, None] * j - a @ ((rate / m)[:, None] * j), q * own_u

    for f in range(2):
        rate, a, b, departure = map(np.array, zip(series(f, 0), series(f, 1), strict=True))
        large = [large_catch(*own) for own in zip(CATCH[f], EFFORT, strict=True)]
        dispersion = max(
            np.sum(residuals(*own) ** 2) / own[0].sum()
            for own in zip(CATCH[f], EFFORT, strict=True)
        )
        years = []
        for year, rest in enumerate((FLEET - x).T):
            total, luck = rest @ rate[:, year], phi[f] * rest @ rate[:, year]
            by_own, by_common = rest[:, None] * a[:, year], rest @ b[:, year]
            shift = by_own[..., None] * d[f] + by_common[:, None] * moves.sum(axis=0) / common
            floor = np.sum(by_own**2 * phi[f][:, None] * rate / x) + by_common**2 @ (m * expected)
            k = np.max(by_own / x, axis=1)
            per = np.sqrt(k * (1 + k))
            e = np.linalg.norm([total * u[year] / m[year], *(rest * departure[:, year])])
            leaning = total * lean[year] / m[year]
            above = total * np.expm1(1.96 * np.sqrt(np.log1p(e**2 / total**2)))
            years.append({
                "T": total, "d": shift, "S": np.sum(shift**2) + luck, "P": floor + luck,
                "w": max(large_shift(shift), *per), "u": max(per * large), "error": e,
                "below": total - quantile(0.025, total, e**2) + max(-leaning, 0),
                "above": above + max(leaning, 0), "dispersion": max(dispersion, 1),
            })  # fmt: skip
        yield years


def test_a_partial_interval(tmp_path):
    expected = list(map(interval, *partial(), SEEN.T))
    assert np.array(ours(tmp_path, PARTIAL)) == pytest.approx(np.array(expected), rel=1e-4)
