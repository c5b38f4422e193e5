"""`pooling: partial`. benchmarks/design_coverage.py has the full study."""

import runpy

import numpy as np
import pytest
from scipy.stats import multivariate_normal, poisson

from bycatch.estimators.intervals.smoothing import Priors, smooth
from programmes import PARTIAL, Programme, findings, hauls, programmes, totals
from small import loaded
from support import ROOT


def years(*counts, **fields):
    return [h for n, own in enumerate(counts) for h in hauls(own, year=2018 + n, **fields)]


FLEET = {("north", year): 1000 for year in range(2018, 2021)}
FISHERIES = {
    "census": Programme(years([1] * 20, [2] * 20, [12] * 20), 20),
    "alike": Programme(years([0, 1, 2, 5], [0, 1, 3, 6], [0, 0, 2, 4]), 1000),
    "unlike": Programme(years([90, 110] * 10, [9, 11] * 10, [45, 55] * 10), 1000),
    "gap": Programme(years([90, 110] * 10, [], [20, 30] * 10), FLEET),
    "none": Programme(years([0] * 10, [0] * 10, [0] * 20), 1000),
    "unobserved": Programme(years([1, 2]), {("north", 2018): 10, ("south", 2018): 10}),
}


@pytest.fixture(scope="module")
def answer(tmp_path_factory):
    with loaded(programmes(tmp_path_factory.mktemp("partial"), PARTIAL, FISHERIES)) as found:
        yield found


def series(answer, fishery, column="total_dead"):
    found = totals(answer)
    return [getattr(found[fishery, year], column) for year in range(2018, 2021)]


def test_a_census_is_its_count(answer):
    for column in ("total_dead", "lower_95", "upper_95"):
        assert series(answer, "census", column) == [20, 40, 240]


def test_years_are_pooled_as_far_as_they_are_alike(answer):
    assert series(answer, "alike") == pytest.approx([2000] * 3, rel=0.05)
    assert series(answer, "unlike") == pytest.approx([100_000, 10_000, 50_000], rel=0.02)
    assert "years_differ" not in findings(answer)


def test_an_unobserved_year_is_predicted_and_less_sure(answer):
    before, between, after = series(answer, "gap")
    assert before > between > after
    assert series(answer, "gap", "cv")[1] > 10 * series(answer, "gap", "cv")[0]


def test_a_species_never_seen_has_the_upper_bound_of_all_years(answer):
    assert series(answer, "none") == [0] * 3
    assert series(answer, "none", "upper_95") == pytest.approx([3.689 * 1000 / 40] * 3, rel=0.02)


def test_a_region_that_was_never_observed_is_unknown_and_so_is_the_sum(answer):
    sql = """
        select region, discards, interval_note from {discard_estimates}
        where (fishery, pooling, fate) = ('unobserved', 'partial', 'dead') order by all"""
    note = "No estimate: a region or stratum was never observed."
    assert answer(sql) == [
        ("combined", None, note),
        ("north", pytest.approx(15), None),
        ("south", None, note),
    ]


def test_a_ladder_lends_it_a_series_and_says_so(tmp_path):
    fisheries = {"unobserved": FISHERIES["unobserved"]}
    with loaded(programmes(tmp_path, PARTIAL + "strata: {ladder: [region]}", fisheries)) as answer:
        assert totals(answer)["unobserved", 2018].total_dead == pytest.approx(30)
        assert findings(answer)["borrowed_rates"] == ["unobserved, 2018: up to 50% of the effort"]


def test_laplace_s_approximation_is_near_the_posterior_mean():
    """By importance sampling, for τ = 0.6."""
    rng, when = np.random.default_rng(0), np.array([0.0, 1, 2, 4])
    events, expected = np.array([14.0, 3, 0, 7]), np.array([8.0, 8, 0, 8])
    draws = np.vstack([
        multivariate_normal(cov=0.36 * rho ** abs(when[:, None] - when)).rvs(60_000, rng)
        for rho in (0, 0.6, 0.9)
    ])  # fmt: skip
    rates = np.exp(draws + rng.uniform(-2.5, 2.5, (len(draws), 1)))
    weights = poisson.pmf(events, expected * rates).prod(axis=1)
    only = [0, 0, 0, 0, 1, 0, 0]
    fit = smooth(when, events, expected, Priors(only, only))
    assert fit.multiple == pytest.approx(weights @ rates / weights.sum(), rel=0.03)


@pytest.mark.slow
def test_its_error_is_near_the_better_pooling_s_and_its_intervals_hold():
    study = runpy.run_path(str(ROOT / "benchmarks" / "design_coverage.py"))
    settings = [f"method: ratio\npooling: {name}" for name in ("annual", "pooled", "partial")]
    annual, pooled, partial = study["study"](study["Design"](), settings, 12, 5)
    assert (partial.error / np.minimum(annual.error, pooled.error)).mean() < 1
    assert partial.held.mean() > 0.93 and partial.log_se.min() > 0.88
