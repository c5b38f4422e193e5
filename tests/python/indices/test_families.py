"""Indices of the other families, and influence. reference/families.R made the expected values."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bycatch.indices.standardise import standardise
from bycatch.regression.errors import FitError
from bycatch.settings import IndexSettings
from support import reference

REFERENCE = Path(__file__).parent / "reference"
FAMILIES = ["negative_binomial", "tweedie", "delta_gamma"]
FLEET = {"factors": ["area", "season"], "covariates": "depth", "per": 100}


@pytest.fixture
def fleet():
    rows = pd.read_csv(REFERENCE / "fleet.csv")
    hooks = 300 + 100 * rows["season"] + 7 * ((rows.index + 1) % 40)
    return rows.assign(catch=np.ceil(rows["catch"] / 20), hooks=hooks)


def fit(rows, catch="catch", effort="hooks", per=1, **model):
    settings = IndexSettings(feed="sets", catch=catch, effort=effort, per=per, **model)
    rates = per * rows[catch] / (rows[effort] if effort else 1)
    return standardise(rows.assign(cpue=rates).dropna(subset="cpue"), settings)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("data", ["fleet", "yelloweye", "iphc"])
def test_each_family_gives_the_index_of_r(fleet, data, family):
    if data == "fleet":
        ours = fit(fleet, family=family, **FLEET)
    elif data == "yelloweye":
        rows = pd.read_csv(reference("surveys", "feeds", "yelloweye.csv"))
        terms = {"covariates": ["depth", "latitude"]}
        ours = fit(rows, "catch_count", "hook_count", 100, family=family, **terms)
    else:
        rows = pd.read_csv(reference("surveys", "feeds", "iphc.csv")).query("usable == 'Y'")
        terms = {"factors": "area", "covariates": "depth_m"}
        ours = fit(rows, "longnose_skate", per=1000, family=family, **terms)

    expected = pd.read_csv(REFERENCE / "families_index.csv")
    expected = expected.query("data == @data and family == @family")
    # glmmTMB stops sooner than we do, and its covariance also allows for the power's error.
    tolerance, cv_tolerance = (1e-3, 1e-2) if family == "tweedie" else (1e-5, 1e-5)
    years = ours.years.dropna(subset="index")
    np.testing.assert_array_equal(years["year"], expected["year"])
    np.testing.assert_allclose(years["index"], expected["index"], rtol=tolerance)
    np.testing.assert_allclose(years["cv"], expected["cv"], rtol=cv_tolerance)
    for column in ("dispersion", "power", "minus_2_log_likelihood"):
        np.testing.assert_allclose(ours.models[column].iloc[-1], expected[column], rtol=tolerance)
    assert years["probability"].isna().all() == (family != "delta_gamma")


@pytest.mark.parametrize("family", ["negative_binomial", "delta_gamma"])
def test_deviance_tables_match_r(fleet, family):
    ours = fit(fleet, family=family, selection="forward", **FLEET).selection
    expected = pd.read_csv(REFERENCE / "families_deviance.csv")
    both = expected.merge(ours.query("stage == 'forward'"), on=["submodel", "term"])
    assert len(both) == 5
    np.testing.assert_allclose(both["deviance_y"], both["deviance_x"], rtol=1e-6)
    np.testing.assert_allclose(both["p_value_y"], both["p_value_x"], rtol=1e-4)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("selection", ["backward", "forward"])
def test_selection_drops_the_term_that_has_no_effect(fleet, family, selection):
    result = fit(fleet, family=family, selection=selection, factors=["area", "bait"], alpha=0.001)
    assert set(result.models["fixed_terms"]) == {"year + area"}


@pytest.mark.parametrize("family", FAMILIES[:2])
def test_a_level_or_year_with_no_catch_leaves_the_other_rows_as_they_are(fleet, family):
    barren = (fleet["area"] == "e") | (fleet["year"] == 2003)
    result = fit(fleet.assign(catch=fleet["catch"] * ~barren), family=family, **FLEET)
    without = fit(fleet[~barren], family=family, **FLEET)
    years = result.years.set_index("year")
    assert list(years["index"].dropna()) == pytest.approx(list(without.years["index"]))
    assert years.loc[2003, "reason"] == "fewer than 2 positive rows"
    assert "area has no catch at e" in result.selection["note"].iloc[0]


def test_without_effort_the_index_of_year_alone_is_the_mean_catch(fleet):
    years = fit(fleet, effort=None, family="negative_binomial").years
    assert list(years["index"]) == pytest.approx(list(fleet.groupby("year")["catch"].mean()))


def test_the_negative_binomial_is_not_offered_for_weights(fleet):
    with pytest.raises(FitError, match="for weights, use `family: tweedie`"):
        fit(fleet.assign(catch=fleet["catch"] / 3), family="negative_binomial")


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"family": "delta_gamma", "random": "vessel"}, "fixed effects only"),
        ({"family": "tweedie", "positive_terms": []}, "has one submodel"),
    ],
)
def test_settings_that_a_family_lacks_are_refused(fleet, model, message):
    with pytest.raises(ValueError, match=message):
        fit(fleet, **model)


def test_influence_matches_the_influ_package():
    rows = pd.read_csv(reference("llsim_trips", "sources", "observed_trips.csv"))
    rows["log(e)"] = np.log(rows["hooks"] / 1000)
    terms = ["log(e)", "area", "season", "fleet"]
    ours = fit(rows, "blue_marlin", None, covariates="log(e)", positive_terms=terms).influence
    expected = pd.read_csv(reference("llsim_trips", "expected", "influence_years.csv"))
    for term in ["year", *terms]:
        own = ours.query("submodel == 'lognormal' and term == @term")
        np.testing.assert_allclose(own["step_index"], expected[f"step_{term}"], rtol=1e-8)
        np.testing.assert_allclose(
            own["influence"], expected.get(f"influence_{term}", np.nan), rtol=1e-8
        )


def test_the_influences_together_lead_from_the_first_step_to_the_last(fleet):
    result = fit(fleet, random="vessel", **FLEET).influence.query("submodel == 'lognormal'")
    steps = np.log(result.pivot(index="year", columns="step", values="step_index"))
    together = np.log(result.groupby("year")["influence"].prod())
    assert result["term"].iloc[-1] == "(random terms)"
    np.testing.assert_allclose(steps[1] - steps[5], together - together.mean(), atol=1e-9)


def test_a_tweedie_at_its_lowest_power_still_allows_for_how_counts_vary():
    counts = np.repeat([0, 1, 2, 3, 4, 6], [100, 50, 25, 13, 8, 4])
    rows = pd.DataFrame({"year": np.repeat([2000, 2001], 200), "catch": np.tile(counts, 2)})
    ours = fit(rows, effort=None, family="tweedie")
    assert ours.models["power"].item() == pytest.approx(1.01)
    of_a_mean = counts.std(ddof=1) / np.sqrt(200) / counts.mean()
    assert list(ours.years["cv"]) == pytest.approx([of_a_mean] * 2)
