"""Indices against R's glm, lm, lme4, car and emmeans. reference/make.R made the expected values."""

from pathlib import Path

import pandas as pd
import pytest

from bycatch.index_settings import IndexSettings
from bycatch.indices.standardise import standardise

REFERENCE = Path(__file__).parent / "reference"


def stored(name):
    return pd.read_csv(REFERENCE / f"{name}.csv")


def fit(feed, **settings):
    rows = stored(feed).eval("cpue = 100 * catch / hooks")
    return standardise(rows, IndexSettings(feed=feed, catch="catch", effort="hooks", **settings))


def assert_matches(actual, expected, key, rel):
    actual = expected[key].merge(actual, on=key, how="left", validate="1:1")
    for column in expected.columns.difference(key):
        wanted = pytest.approx(list(expected[column]), rel=rel, abs=0, nan_ok=True)
        assert list(actual[column]) == wanted, column


@pytest.fixture(scope="module")
def survey():
    covariates = ["depth", "salinity", "oxygen"]
    return fit("survey", factors=["area"], covariates=covariates, selection="backward")


@pytest.fixture(scope="module")
def mixed():
    random = ["year:area", "year:season", "vessel"]
    return fit("fleet", factors=["area", "season"], covariates=["depth"], random=random)


@pytest.fixture(scope="module")
def forward():
    factors = ["area", "season", "bait"]
    return fit("fleet", factors=factors, covariates=["depth"], selection="forward", random="auto")


def test_backward_selection_keeps_every_step(survey):
    expected = stored("survey_selection")
    assert len(survey.selection) == len(expected)
    assert_matches(survey.selection, expected, ["submodel", "step", "term"], 1e-7)
    dropped = survey.selection.query("decision == 'dropped'")
    assert list(dropped["term"]) == ["depth", "oxygen", "salinity", "oxygen"]


def test_fixed_effect_index(survey):
    assert_matches(survey.years, stored("survey_index"), ["year"], 1e-8)


def test_residuals(survey):
    assert_matches(survey.residuals, stored("survey_residuals"), ["submodel", "row_id"], 1e-7)


def test_a_year_with_one_catch_has_a_reason_and_no_index(survey):
    year = survey.years.set_index("year").loc[2012]
    assert year["reason"] == "fewer than 2 positive rows"
    assert year.drop("reason").isna().all()


def test_deviance_table(forward):
    table = forward.selection.query("stage in ('forward', 'interaction')")
    assert_matches(table, stored("fleet_deviance"), ["submodel", "term"], 1e-5)


def test_forward_selection_and_likelihood_ratios_choose_the_terms(forward):
    # Read off fleet_deviance.csv and fleet_random.csv: bait explains under 5%, and the binomial's
    # year:season has p above 0.05.
    assert set(forward.models["fixed_terms"]) == {"year + area + season + depth"}
    assert list(forward.models["random_terms"]) == ["year:area", "year:area + year:season"]


def test_mixed_model_index(mixed):
    assert_matches(mixed.years, stored("fleet_index"), ["year"], 1e-4)


def test_mixed_model_variances(mixed):
    assert_matches(mixed.variances, stored("fleet_variances"), ["submodel", "term"], 1e-4)


def test_likelihood_ratios_aic_and_bic(mixed):
    expected = stored("fleet_random")
    key = ["submodel", "term"]
    assert_matches(mixed.selection, expected.drop(columns="p_value"), key, 1e-8)
    assert_matches(mixed.selection, expected[[*key, "p_value"]], key, 1e-4)
