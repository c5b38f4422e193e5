"""The allocation of trips, against Neyman's formula, every possible plan, and SciPy."""

import itertools

import numpy as np
import pytest
from scipy.optimize import minimize

from bycatch.estimators.allocation import allocate


def problem(rng, totals, strata, largest):
    sizes = rng.uniform(0.5, largest, strata)
    sizes = np.where(rng.random(strata) < 0.5, np.ceil(sizes), sizes)
    variances = rng.lognormal(0, 1.5, (totals, strata)) * (rng.random((totals, strata)) < 0.7)
    return variances * sizes * rng.uniform(0.02, 0.5), sizes, np.full(strata, 2)


def assert_allowed(found, variances, sizes, least):
    assert np.all(variances @ (1 / found.trips - 1 / sizes) <= 1 + 1e-9)
    assert np.all((np.minimum(least, sizes) <= found.trips) & (found.trips <= sizes))
    assert np.all((found.trips % 1 == 0) | (found.trips == sizes))


def test_one_total_gets_neymans_allocation():
    """Trips go with √v: 1/10 + 4/20 + 9/30 is 0.6, of which the fleet's size takes 0.014."""
    found = allocate(np.array([[1, 4, 9]]) / 0.586, np.full(3, 1000.0), np.full(3, 2))
    assert (list(found.trips), list(found.limiting), found.bound) == ([10, 20, 30], [0, 0, 0], 60)


def test_each_stratum_names_the_total_that_needs_it():
    variances = np.array([[0, 100, 0], [25, 0, 0], [1, 1, 0]], float)
    found = allocate(variances, np.full(3, 100.0), np.full(3, 2))
    assert (list(found.trips), list(found.limiting)) == ([20, 50, 2], [1, 0, -1])


def test_with_no_total_every_stratum_has_its_minimum():
    found = allocate(np.zeros((0, 2)), np.array([1.5, 40]), np.full(2, 5))
    assert list(found.trips) == [1.5, 5]


def test_no_plan_at_all_has_fewer_trips():
    rng = np.random.default_rng(1)
    for _ in range(60):
        variances, sizes, least = given = problem(rng, rng.integers(1, 5), rng.integers(1, 5), 14)
        most = np.ceil(sizes).astype(int)
        plans = np.array(list(itertools.product(*(range(min(2, n), n + 1) for n in most))))
        enough = np.all((1 / np.minimum(plans, sizes) - 1 / sizes) @ variances.T <= 1, axis=1)
        found = allocate(*given)
        assert_allowed(found, variances, sizes, least)
        assert found.bound <= np.ceil(found.trips).sum() == plans[enough].sum(axis=1).min()


@pytest.mark.parametrize("seed", range(3))
def test_whole_trips_cost_little_more_than_scipys_split_ones(seed):
    variances, sizes, least = problem(np.random.default_rng(seed), 6, 15, 800)
    sizes = np.ceil(sizes) + 2
    theirs = minimize(
        lambda share: share @ sizes / sizes.sum(),
        np.ones(15),
        bounds=[(2 / size, 1) for size in sizes],
        constraints={
            "type": "ineq",
            "fun": lambda share: 1 - variances @ ((1 / share - 1) / sizes),
        },
        options={"ftol": 1e-10, "maxiter": 500},
    )
    found = allocate(variances, sizes, least)
    assert_allowed(found, variances, sizes, least)
    assert found.bound == np.ceil(theirs.x @ sizes) >= found.trips.sum() - 2


def test_many_strata_and_totals_stay_near_the_bound():
    given = problem(np.random.default_rng(2), 40, 300, 2000)
    found = allocate(*given)
    assert_allowed(found, *given)
    assert found.trips.sum() <= 1.001 * found.bound
