import math

import mpmath
import numpy as np
import pytest

from bycatch.estimators.delta_lognormal import delta_lognormal, finney_g

mpmath.mp.dps = 50


def exact_g(m, t):
    m = mpmath.mpf(m)
    return mpmath.hyp0f1((m - 1) / 2, (m - 1) ** 2 * mpmath.mpf(t) / (2 * m))


def from_sets(rates):
    logs = np.log(rates[rates > 0])
    mean = logs.mean() if len(logs) else np.nan
    variance = logs.var(ddof=1) if len(logs) > 1 else np.nan
    return delta_lognormal(len(rates), len(logs), mean, variance)


def random_sets(seed):
    rng = np.random.default_rng(seed)
    n = rng.integers(1, 400)
    return rng.lognormal(rng.normal(), rng.uniform(0, 3), n) * (rng.random(n) < rng.random())


@pytest.mark.parametrize("m", [2, 3, 4, 7, 25, 100, 1_000, 31_623, 1_000_000])
def test_series_matches_mpmath(m):
    variances = np.array([0, 1e-9, 0.01, 0.5, 1, 4, 9, 16, 25])
    for t in (variances / 2, (m - 2) / (m - 1) * variances):
        expected = [float(exact_g(m, value)) for value in t]
        np.testing.assert_allclose(finney_g(m, t), expected, rtol=1e-12)


def test_series_takes_negative_arguments():
    assert finney_g(30, -0.8) == pytest.approx(float(exact_g(30, -0.8)), rel=1e-12)


@pytest.mark.parametrize(
    ("n", "m", "mean", "s2"), [(10, 2, 0.3, 1.5), (649, 25, 1.7, 0.9), (40, 40, -2, 6)]
)
def test_rate_and_variance_follow_equations_1_3_and_9(n, m, mean, s2):
    p, g = mpmath.mpf(m) / n, exact_g(m, s2 / 2)
    rate = p * mpmath.exp(mean) * g
    second = mpmath.mpf(m - 1) / (n - 1) * exact_g(m, mpmath.mpf(m - 2) / (m - 1) * s2)
    error = mpmath.sqrt(p * mpmath.exp(2 * mean) * (p * g**2 - second))
    k = mpmath.exp(1.96 * mpmath.sqrt(mpmath.log(1 + (error / rate) ** 2)))
    expected = [float(x) for x in (rate, error, error / rate, rate / k, rate * k)]
    np.testing.assert_allclose(delta_lognormal(n, m, mean, s2), expected, rtol=1e-12)


def test_one_positive_set_gives_the_plain_mean_and_a_cv_of_one():
    k = math.exp(1.96 * math.sqrt(math.log(2)))
    result = delta_lognormal(20, 1, math.log(5), np.nan)
    np.testing.assert_allclose(result, [0.25, 0.25, 1, 0.25 / k, 0.25 * k])


def test_no_positive_set_gives_zero_without_bounds_and_no_set_gives_nothing():
    np.testing.assert_equal(
        np.array(delta_lognormal([20, 0], 0, np.nan, np.nan)).T,
        [[0, 0, np.nan, np.nan, np.nan], [np.nan] * 5],
    )


@pytest.mark.parametrize("arguments", [(3, 4, 0, 1), (3, -1, 0, 1), (3, 2, 0, -1)])
def test_impossible_strata_are_refused(arguments):
    with pytest.raises(ValueError, match=r"must lie between|cannot be negative"):
        delta_lognormal(*arguments)


def test_scaling_the_rates_scales_the_estimate_and_keeps_the_cv():
    for seed in range(100):
        rates = random_sets(seed)
        expected = np.array(from_sets(rates)) * [37, 37, 1, 37, 37]
        np.testing.assert_allclose(from_sets(rates * 37), expected, rtol=1e-9)


def test_the_order_of_sets_does_not_matter():
    for seed in range(100):
        rates = random_sets(seed)
        shuffled = np.random.default_rng(seed).permutation(rates)
        np.testing.assert_allclose(from_sets(shuffled), from_sets(rates), rtol=1e-9)


def test_strata_do_not_affect_each_other_and_no_variance_is_negative():
    rng = np.random.default_rng(7)
    n = np.exp(rng.uniform(0.7, 14, 5000)).astype(int)
    m = np.where(rng.random(5000) < 0.3, n, rng.integers(1, n + 1))
    s2 = rng.choice([0, 1e-18, 1e-9, 1, 25], 5000) * rng.random(5000)
    together = np.array(delta_lognormal(n, m, 0.5, s2))
    assert np.all(together[1] >= 0)
    assert np.all((together[3] <= together[0]) & (together[0] <= together[4]))
    for i in range(0, 5000, 100):
        np.testing.assert_array_equal(delta_lognormal(n[i], m[i], 0.5, s2[i]), together[:, i])
