"""The Tweedie's series against its definition, summed term by term in mpmath."""

import mpmath as mp
import numpy as np
import pytest

from bycatch.regression.tweedie import cumulative, log_series

CASES = [(0.001, 2, 1.5), (3, 1, 1.02), (7, 3, 1.3), (900, 0.2, 1.4), (40, 0.05, 1.98), (2, 9, 1.9)]


def mixture(mean, phi, power):
    """The chance of each number of gamma amounts, their shape together, and their scale."""
    amounts = mp.mpf(mean) ** (2 - power) / (phi * (2 - power))
    for j in range(max(1, int(amounts - 9 * amounts**0.5)), int(amounts + 9 * amounts**0.5) + 40):
        chance = mp.exp(j * mp.log(amounts) - amounts - mp.loggamma(j + 1))
        yield chance, j * (2 - power) / (power - 1), phi * (power - 1) * mean ** (power - 1)


@pytest.mark.parametrize(("y", "phi", "power"), CASES)
def test_the_density_is_that_of_a_poisson_sum_of_gammas(y, phi, power):
    density = mp.fsum(
        chance * mp.exp((k - 1) * mp.log(y / scale) - y / scale - mp.loggamma(k)) / scale
        for chance, k, scale in mixture(y, phi, power)
    )
    kernel = y ** (2 - power) * (1 / (1 - power) - 1 / (2 - power)) / phi
    ours = log_series(np.array([y]), phi, power)[0][0] + kernel - np.log(y)
    assert ours == pytest.approx(float(mp.log(density)), abs=1e-9)


@pytest.mark.parametrize(("y", "phi", "power"), CASES[:4])
def test_the_cumulative_probability_is_too(y, phi, power):
    mean = 1.1 * y
    none = mp.exp(-(mean ** (2 - power)) / (phi * (2 - power)))
    some = mp.fsum(
        chance * mp.gammainc(k, 0, y / scale, regularized=True)
        for chance, k, scale in mixture(mean, phi, power)
    )
    ours = cumulative(np.array([0, y]), np.full(2, mean), phi, power)
    assert list(ours) == pytest.approx([float(none), float(none + some)], abs=1e-8)


@pytest.mark.parametrize(("y", "phi", "power"), CASES)
def test_the_derivatives_are_the_slopes(y, phi, power):
    def value(by_phi=0.0, by_power=0.0):
        return log_series(np.array([y]), phi * np.exp(by_phi), power + by_power)[0]

    _, by_phi, by_power = log_series(np.array([y]), phi, power)
    assert by_phi == pytest.approx((value(1e-6) - value(-1e-6)) / 2e-6, rel=1e-5)
    assert by_power == pytest.approx((value(0, 1e-6) - value(0, -1e-6)) / 2e-6, rel=1e-5)
