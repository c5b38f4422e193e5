"""The interval for total deaths on a small simulated fleet. benchmarks/ has the full study."""

import runpy

import numpy as np
import pytest

from bycatch.estimators.intervals.years import year_factors
from support import ROOT

coverage = runpy.run_path(str(ROOT / "benchmarks" / "total_coverage.py"))


@pytest.mark.parametrize(
    ("settings", "least", "most"), [("", 0.9, 1), ("method: ratio\npooling: annual", 0.93, 0.98)]
)
@pytest.mark.slow
def test_the_interval_holds_the_year_s_true_deaths(settings, least, most):
    fleet = coverage["simulated"](np.random.default_rng(1), years=8)
    fleet = fleet._replace(species=["common_trend", "common_erratic", "rare_trend"])
    results = coverage["study"](fleet, 25, 2, {"design": settings})
    assert least <= results.held.mean() <= most
    assert results.width["common_trend"].item() < 1.2


def test_year_factors_hold_what_their_own_model_draws():
    rng = np.random.default_rng(0)
    series = np.repeat(np.arange(300), 10)
    shape = 1 / rng.gamma(3, 0.2, 300)[series] ** 2
    truth = rng.gamma(shape, 1 / shape)
    exposure = rng.choice([0, 2, 50], len(series))
    with np.errstate(divide="ignore", invalid="ignore"):
        measured, variance = rng.poisson(truth * exposure) / exposure, 1 / exposure
    factor = year_factors(
        series, 9 * np.arange(3000), measured, variance, np.ones(3000), np.zeros(3000)
    )
    held = (factor.lower_95 <= truth) & (truth <= factor.upper_95)
    assert [held[exposure == e].mean() for e in (0, 2, 50)] == pytest.approx([0.95] * 3, abs=0.025)
    assert factor.squared_error.mean() == pytest.approx(np.mean((truth - 1) ** 2), rel=0.1)


def test_years_together_show_a_difference_that_few_show_alone():
    rng, series, ones = np.random.default_rng(0), np.repeat(np.arange(200), 20), np.ones(4000)
    truth = np.where(series < 100, 1, rng.gamma(4, 1 / 4, 4000))
    measured = rng.poisson(truth * 6) / 6
    factor = year_factors(series, 9 * np.arange(4000), measured, ones / 6, ones, 0 * ones)
    alike, unlike = (factor.evidence > 2.71).reshape(2, -1).mean(axis=1)
    assert alike <= 0.05 and unlike > 0.7
