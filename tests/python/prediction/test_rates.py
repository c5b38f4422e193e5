"""Rates over a grid of cells: against R, on sparse catches, and each trip's share of the error."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bycatch.prediction.grid import Grid
from bycatch.prediction.rates import RateModel, Sets
from bycatch.prediction.shifts import trip_errors
from bycatch.prediction.validation import choose, compare, deal_folds
from bycatch.regression import families
from bycatch.regression.design import Matrix, Variable
from bycatch.regression.errors import FitError
from bycatch.regression.families import FAMILIES
from support import reference

every_family = pytest.mark.parametrize("family", FAMILIES)


def layout(rows, terms):
    """The cells, grid and sets of some rows. One with no catch is a cell that was not observed."""
    names = sorted({name for term in terms for name in term.split(":")} | {"year"})
    grouped = rows.groupby(names)
    cells = grouped["effort"].sum().reset_index()
    grid = Grid({name: Variable.of(cells[name], True) for name in names}, terms, len(cells))
    seen = rows.assign(cell=grouped.ngroup()).dropna(subset="catch")
    trip = pd.factorize(seen.get("trip", seen.index))[0]
    values = (seen[column].to_numpy(float) for column in ("catch", "effort"))
    return cells, grid, Sets(seen["cell"].to_numpy(), trip, *values)


def by_year(cells):
    return Matrix((cells["effort"], (pd.factorize(cells["year"], sort=True)[0], cells.index)))


def fitted(family, terms, **catches):
    """Cells are named by region and year, as in a1. Returns each one's rate or reason."""
    rows = pd.DataFrame(
        [(name[0], name[1], catch) for name, own in catches.items() for catch in own or [None]],
        columns=["region", "year", "catch"],
    ).assign(effort=1.0)
    cells, grid, sets = layout(rows, terms)
    model = RateModel.of(family, grid, sets)
    outcomes = [reason or rate for reason, rate in zip(model.reasons, model.rates, strict=True)]
    return dict(zip(cells.get("region", "a") + cells["year"], outcomes, strict=True))


def simulated(seed, trips=300, rate=1.0, region_effect=1.0):
    random = np.random.default_rng(seed)
    trip = np.repeat(np.arange(trips), 4)
    rows = pd.DataFrame({"trip": trip, "year": trip % 3, "effort": random.uniform(1, 3, len(trip))})
    rows["region"], rows["gear"] = random.integers(3, size=len(trip)), trip % 2
    mean = rate * rows["effort"] * np.exp(0.3 * rows["year"] - region_effect * rows["gear"])
    return rows.assign(catch=random.negative_binomial(1.5, 1.5 / (1.5 + mean)))


@pytest.fixture(scope="module")
def llsim():
    trips = pd.read_csv(reference("llsim_trips", "sources", "fleet_trips.csv"))
    return trips.assign(catch=trips["blue_marlin"].where(trips["observed"] == 1)).eval(
        "effort = hooks / 1000"
    )


@every_family
@pytest.mark.parametrize("terms", ["year+area+season", "year+area+season+fleet"])
def test_totals_coefficients_and_likelihoods_match_r(llsim, family, terms):
    def expected(name):
        table = pd.read_csv(reference("llsim_trips", "expected", f"model_{name}.csv"))
        own = table["family"] == family.replace("negative_binomial", "negbin")
        return table[own & (table["terms"] == terms)]

    cells, grid, sets = layout(llsim, terms.split("+"))
    model = RateModel.of(family, grid, sets)
    tolerance, years = 1e-3 if family == "tweedie" else 1e-5, expected("years")
    np.testing.assert_allclose(by_year(cells) @ model.rates, years["total"], rtol=tolerance)
    coefficients = np.concatenate([fit.coefficients for _, fit in model.fits])
    np.testing.assert_allclose(coefficients, expected("coefficients")["estimate"], atol=tolerance)

    figures = expected("fit").set_index("name")["value"]
    assert model.log_likelihood == pytest.approx(figures.filter(like="loglik").sum(), abs=1e-5)
    fit = model.parts[-1].fit
    ours = {"theta": fit.shape.get("theta"), "power": fit.shape.get("power")}
    ours |= {"dispersion": fit.scale, "pearson_dispersion": fit.scale, "sigma": fit.scale**0.5}
    ours |= {"ml_shape": fit.shape.get("k")}
    for name in figures.index[~figures.index.str.startswith("loglik")]:
        assert ours[name] == pytest.approx(figures[name], rel=tolerance)

    errors = trip_errors(model)(by_year(cells))
    if family != "tweedie":  # whose reference also allows for the error of the power
        np.testing.assert_allclose(errors.model_variance**0.5, years["se_mean"], rtol=1e-5)
    if family == "negative_binomial":
        sandwich = years.eval("se_robust ** 2 - se ** 2 + se_mean ** 2")
        np.testing.assert_allclose((errors.shifts**2).sum(axis=0), sandwich, rtol=1e-5)


def test_delta_gamma_gives_the_published_totals(llsim):
    trips = llsim.query("fleet == 2 and 2001 <= year <= 2015")
    cells, grid, sets = layout(trips, ["year"])
    name = "morevarTMBdelta-GammaAnnualSummary.csv"
    published = pd.read_csv(reference("llsim_trips", "published", name))["Total"]
    totals = by_year(cells) @ RateModel.of("delta_gamma", grid, sets).rates
    # With year alone the answer is each year's mean rate, which the published search missed by
    # up to 1.6e-5.
    exact = trips.eval("catch / effort").groupby(trips["year"]).mean() * list(cells["effort"])
    np.testing.assert_allclose(totals, exact, rtol=1e-9)
    np.testing.assert_allclose(totals, published, rtol=2e-5)


@pytest.mark.parametrize("family", ["negative_binomial", "tweedie", "delta_gamma"])
def test_an_interaction_gives_each_cell_its_own_mean(family):
    catches = {"a1": [0, 1, 5], "a2": [2, 4], "b1": [0, 0], "b2": [0, 3, 6, 7], "c2": [1, 2, 0]}
    rates = fitted(family, ["year", "region", "region:year"], **catches, c1=[])
    assert rates.pop("c1") == "region:year c:1 was never observed"
    assert rates == pytest.approx({name: np.mean(own) for name, own in catches.items()})


@every_family
def test_a_year_or_level_with_no_catch_is_0_and_leaves_the_rest_alone(family):
    sound = {"a1": [0, 1, 5, 2], "a2": [0, 2, 4, 9], "b1": [0, 0, 1, 3], "b2": [0, 3, 6, 7]}
    barren = {"a3": [0, 0], "b3": [], "c1": [0], "c2": [], "c3": []}
    rates = fitted(family, ["year", "region"], **sound, **barren, a4=[])
    assert rates.pop("a4") == "year 4 was never observed"
    expected = fitted(family, ["year", "region"], **sound) | dict.fromkeys(barren, 0)
    assert rates == pytest.approx(expected, rel=1e-5)


@every_family
def test_a_year_seen_only_where_nothing_is_caught_is_unknown_elsewhere(family):
    rates = fitted(family, ["year", "region"], a1=[0, 1, 5, 2], b1=[0, 0], b2=[0, 0], a2=[])
    assert rates["b2"] == 0
    assert rates["a2"].startswith("too few sets had a catch")


@every_family
def test_separation_by_two_terms_together_reaches_its_limit(family):
    rates = fitted(family, ["year", "region"], a1=[0, 1, 5], b2=[0, 2, 7], a2=[0, 0], b1=[])
    assert rates["a2"] == 0
    assert rates["b1"].startswith("too few sets had a catch")  # its limit is infinite


def test_a_year_with_no_zeros_has_a_catch_in_every_cell():
    rates = fitted("delta_gamma", ["year", "region"], a1=[0, 1, 3], b1=[0, 0, 4], a2=[3, 5], b2=[])
    assert rates["b2"] == pytest.approx(1 * 4 * 4 / 2)


@every_family
def test_a_rate_beyond_all_that_was_seen_is_unknown(family):
    rates = fitted(family, ["year", "region"], a1=[1, 2], b1=[50, 70], a2=[40, 90], b2=[])
    assert rates["b2"] == "the model's rate is over 3 times that of any observed set"


@every_family
def test_catches_that_never_vary_or_never_occur_have_that_rate(family):
    assert fitted(family, ["year"], a1=[2, 2], a2=[3, 3]) == pytest.approx({"a1": 2, "a2": 3})
    assert fitted(family, ["year"], a1=[1, 1, 0, 0], a2=[0]) == pytest.approx({"a1": 0.5, "a2": 0})
    assert fitted(family, ["year"], a1=[0, 0], a2=[0]) == {"a1": 0, "a2": 0}


def test_too_few_positives_stop_only_the_delta_families():
    with pytest.raises(FitError, match="2 positive rows are too few for the 2 parameters"):
        fitted("delta_lognormal", ["year"], a1=[0, 1], a2=[0, 4])
    rates = fitted("negative_binomial", ["year"], a1=[0, 1], a2=[0, 4])
    assert rates == pytest.approx({"a1": 0.5, "a2": 2})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(12))
def test_any_sparse_sample_gives_sound_figures_or_reasons(seed):
    rows = simulated(seed, trips=6 + 3 * seed, rate=[0.03, 0.2, 5][seed % 3])
    terms = ["year", "region", "gear", "year:region"][: 3 + seed % 2]
    cells, grid, sets = layout(rows, terms)
    candidates = compare(list(FAMILIES), grid, sets, cells["year"].to_numpy())
    assert candidates[0].model
    for candidate in candidates[:-1]:
        assert "too few" in (candidate.reason or "too few")
        if model := candidate.model:
            assert list(np.isnan(model.rates)) == list(model.reasons != "")
            predicted = np.nansum(model.rates[sets.cell] * sets.effort)
            assert predicted == pytest.approx(sets.catch.sum(), rel=0.5)
            assert np.isfinite(trip_errors(model)(by_year(cells)).shifts).all()


@pytest.mark.parametrize("family", ["tweedie", "delta_gamma", "delta_lognormal"])
@pytest.mark.parametrize("unit", [1e-4, 1e6])
def test_the_unit_of_weight_changes_nothing_else(family, unit):
    rows = simulated(1).eval("catch = catch * effort ** 0.1")
    plain, scaled = (
        RateModel.of(family, *layout(sets, ["year", "gear"])[1:]).rates
        for sets in (rows, rows.assign(catch=rows["catch"] * unit))
    )
    np.testing.assert_allclose(scaled, plain * unit, rtol=1e-6)


@every_family
def test_a_share_is_how_far_the_total_moves_without_the_trip(family):
    cells, grid, sets = layout(simulated(2), ["year", "region", "gear"])
    model, efforts = RateModel.of(family, grid, sets), by_year(cells)
    shares = trip_errors(model)(efforts).shifts[:15]
    refits = [RateModel.of(family, grid, sets.take(sets.trip != t), model) for t in range(15)]
    moves = np.array([efforts @ (model.rates - refit.rates) for refit in refits])
    np.testing.assert_allclose(shares, moves, atol=0.06 * np.abs(moves).max())


@pytest.mark.parametrize("family", FAMILIES)
def test_quantile_residuals_are_normal_only_under_the_right_family(family):
    random, rows = np.random.default_rng(3), simulated(3, trips=1000)
    n, present = len(rows), random.random(len(rows)) < 0.6
    catches = {
        "negative_binomial": rows["catch"],
        "tweedie": random.gamma(random.poisson(rows["effort"] ** 0.5), rows["effort"] ** 0.5),
        "delta_gamma": present * random.gamma(0.5, rows["effort"]),
        "delta_lognormal": present * rows["effort"] * random.lognormal(0, 1.5, n),
    }

    def p_value(catch):
        model = RateModel.of(family, *layout(rows.assign(catch=catch), ["year", "gear"])[1:])
        return stats.kstest(model.quantile_residuals(), "norm").pvalue

    assert p_value(catches[family]) > 0.05
    assert p_value(present * random.integers(20, 25, n)) < 0.001


def test_folds_keep_trips_whole_and_spread_each_stratum():
    trip = np.repeat(np.arange(20), 3)
    folds = deal_folds(trip, trip // 5).reshape(4, 5, 3)
    assert (folds == folds[..., :1]).all()
    assert (np.sort(folds[..., 0]) == np.arange(5)).all()


def test_the_error_of_ratio_is_that_of_leaving_out_each_trip():
    rows = pd.DataFrame({"year": 1, "catch": [0, 2, 7], "effort": [1, 1, 2]})
    *_, ratio = compare([], *layout(rows, ["year"])[1:], np.zeros(1, int))
    assert ratio.error == pytest.approx(np.sqrt((3**2 + (2 - 7 / 3) ** 2 + (7 - 2) ** 2) / 3))


@pytest.mark.parametrize(("effect", "beats"), [(2, True), (0, False)])
def test_a_model_beats_ratio_only_where_its_terms_matter(effect, beats):
    cells, grid, sets = layout(simulated(4, region_effect=effect), ["year", "gear"])
    candidates = compare(list(FAMILIES), grid, sets, cells["year"].to_numpy())
    best = choose(candidates, np.ones(len(cells), bool))
    assert best.error == min(candidate.error for candidate in candidates[:-1])
    assert best.beats_ratio is beats


def test_one_failed_fit_stops_no_other(monkeypatch):
    monkeypatch.setattr(families.TWEEDIE, "fit", lambda *_: 1 / 0)
    cells, grid, sets = layout(simulated(5, trips=30), ["year"])
    candidates = compare(list(FAMILIES), grid, sets, cells["year"].to_numpy())
    assert [c.name for c in candidates if np.isnan(c.error)] == ["tweedie"]
    assert candidates[1].reason.startswith("the fit failed: ZeroDivisionError")
