"""The intervals of a model's totals: worked by hand, and in a small run of the coverage study."""

import runpy

import numpy as np
import pytest

from bycatch.prediction.grid import Grid
from bycatch.prediction.rates import RateModel, Sets
from bycatch.prediction.totals import Cells, year_totals
from bycatch.regression.design import Variable
from support import ROOT


def estimate(catches, is_count=True, terms=()):
    """One year of a model. Each region has 100 of effort, and each trip has 1."""
    regions = np.arange(len(catches))
    cell = np.repeat(regions, list(map(len, catches)))
    sets = Sets(cell, np.arange(len(cell)), np.concatenate(catches) * 1.0, np.ones(len(cell)))
    grid = Grid({"region": Variable(regions, regions, True)}, terms, len(regions))
    effort = np.full(len(regions), 100.0)
    model = RateModel.of("delta_gamma", grid, sets)
    (totals,) = year_totals(model, Cells(0 * regions, regions, effort, effort), is_count)
    return totals.with_sum().estimate(), totals.with_sum().of_misfit


def test_misfit_widens_each_region_and_cancels_in_their_sum():
    result, misfit = estimate([[1, 2, 3], [5, 6, 7]])
    assert list(result.rate) == pytest.approx([400, 400, 800])
    # Each region's sets are 6 from their fitted 12, and a trip's usual catch is 4.
    share = 400 * 6 / (12 + 4)
    assert list(misfit) == pytest.approx(np.array([1 + 1 / 4, 1 + 1 / 4, 2 / 4]) * share**2)
    # Leaving a trip out moves the rate by a fifth of its residual.
    sampling = 100**2 * 28 / 5**2
    expected = sampling * np.array([1, 1, 4]) + misfit
    assert list(result.standard_error**2) == pytest.approx(expected, rel=1e-5)


def test_trips_that_agree_are_no_surer_than_a_poisson_count():
    assert estimate([[2] * 8])[0].cv[0] == pytest.approx(1 / 16**0.5)


def test_one_trip_has_no_interval_and_no_catch_has_one_only_in_numbers():
    assert np.isnan(estimate([[0]])[0].upper_95).all()
    assert estimate([[0] * 10])[0].upper_95[0] == pytest.approx(36.9, abs=0.05)
    assert np.isnan(estimate([[0] * 10], is_count=False)[0].upper_95).all()


def test_a_level_without_a_catch_could_still_hide_some():
    result, _ = estimate([[2] * 50, [0] * 2], terms=["region"])
    assert list(result.upper_95[1:]) == pytest.approx([368.9, 200 + 368.9], abs=0.05)


def test_an_upper_bound_does_not_run_away():
    # The second region's sets had 9 where 0.24 were fitted, and one trip supplies the variance.
    result, _ = estimate([[0] * 88 + [1] * 2, [9, 0]])
    assert result.cv[1] > 2
    assert result.upper_95[1] == pytest.approx(1100 / 92 + 13.15 * result.standard_error[1])


def test_intervals_hold_the_truth_where_the_families_are_biased():
    study = runpy.run_path(str(ROOT / "benchmarks" / "model_coverage.py"))
    fleet = study["simulated"](np.random.default_rng(1), 0.3, 3, hook_power=0.3)
    result = study["study"](fleet, ["year", "area"], share=0.05, draws=10)
    assert result.loc["delta_lognormal", "bias"] > 0.2
    assert result["years"].mean() >= 0.93
