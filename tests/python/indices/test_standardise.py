"""What an index does with simulated fleets, sound and unsound."""

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

from bycatch.index_settings import IndexSettings
from bycatch.indices.standardise import standardise
from bycatch.regression import mixed
from bycatch.regression.errors import FitError


def settings(**changes):
    return IndexSettings(**{"feed": "sets", "catch": "catch", "effort": "hooks", **changes})


@pytest.fixture
def rows():
    random = np.random.default_rng(1)
    n = 600
    return pd.DataFrame(
        {
            "year": random.integers(2001, 2006, n),
            "area": random.choice(["east", "mid", "west"], n),
            "bait": random.choice(["fish", "squid"], n),
            "depth": random.uniform(5, 50, n),
            "cpue": (random.random(n) < 0.5) * random.lognormal(size=n),
        }
    )


@pytest.mark.parametrize("random_terms", [[], ["year:area"]])
def test_the_index_recovers_a_decline_that_a_shifting_fleet_hides(random_terms):
    random = np.random.default_rng(2)
    year = np.repeat(np.arange(10), 2000)
    rich = random.random(len(year)) < 0.1 + 0.08 * year
    present = random.logistic(size=len(year)) < rich - 0.5
    rate = np.exp(random.normal(-0.1 * year + 1.2 * rich, 0.5))
    rows = pd.DataFrame({"year": year, "area": rich, "cpue": present * rate})

    years = standardise(rows, settings(factors="area", random=random_terms)).years

    truth = np.exp(-0.1 * np.arange(10))
    np.testing.assert_allclose(years["scaled_index"], truth / truth.mean(), rtol=0.08)
    assert np.polyfit(range(10), np.log(years["index"]), 1)[0] == pytest.approx(-0.1, abs=0.01)
    assert np.polyfit(range(10), np.log(rows.groupby("year")["cpue"].mean()), 1)[0] > 0


@pytest.mark.parametrize(
    ("change", "model", "message"),
    [
        ({}, {"factors": "gear"}, "no column gear"),
        ({"cpue": np.inf}, {}, "is hooks ever zero"),
        ({"cpue": 0.0}, {}, "year needs two levels"),
        ({"year": 2001}, {}, "year needs two levels"),
        ({"area": "east"}, {"factors": "area"}, r"binomial.*area has only one level \(east\)"),
        ({"depth": 9.0}, {"covariates": "depth"}, "depth has only one value"),
        ({"depth": np.nan}, {"covariates": "depth"}, "too few rows .* lack depth"),
        (
            {"depth": lambda r: r.depth.where(r.area == "east")},
            {"factors": "area", "covariates": "depth"},
            "area has only one level .* of 600 rows, because some lack depth",
        ),
        (
            {"feet": lambda r: r.depth * 3.28084},
            {"factors": "area", "covariates": ["depth", "feet"]},
            "feet is collinear with depth:",
        ),
        (
            {"era": lambda r: r.year > 2003},
            {"factors": ["area", "era"]},
            "era is collinear with year:",
        ),
        (
            {"era": lambda r: r.year > 2003},
            {"random": "year:era"},
            "year:era is collinear with the fixed terms",
        ),
        (
            {"zone": lambda r: r.area.str.upper()},
            {"random": ["year:area", "year:zone"]},
            "year:area and year:zone are collinear",
        ),
        ({"set": lambda r: r.index}, {"random": "set"}, "set has a level for every row"),
        ({"cpue": lambda r: 1.0 * (r.cpue > 0)}, {}, "lognormal.*do not vary within year"),
    ],
)
def test_an_unsound_model_is_refused_by_name(rows, change, model, message):
    with pytest.raises(FitError, match=message):
        standardise(rows.assign(**change), settings(**model))


@pytest.mark.parametrize(
    ("change", "model", "message"),
    [
        (
            {"cpue": lambda r: r.cpue * (r.area != "mid")},
            {"factors": ["bait", "area"], "selection": "backward"},
            "separation in area: level mid has a catch in 0 of",
        ),
        (
            {"cpue": lambda r: r.cpue + (r.area == "east")},
            {"factors": "area", "selection": "forward"},
            "separation in area: level east",
        ),
        (
            {"cpue": lambda r: (r.depth > 30) * (1 + r.cpue)},
            {"factors": ["area", "bait"], "covariates": "depth"},
            "separation in depth:",
        ),
        (
            {"cpue": lambda r: (r.depth > 20 + 20 * (r.bait == "fish")) * (1 + r.cpue)},
            {"factors": "bait", "covariates": "depth"},
            "separation in bait and depth",
        ),
    ],
)
def test_a_term_that_separates_leaves_the_binomial_alone(rows, change, model, message):
    rows = rows.assign(**change)
    result = standardise(rows, settings(**model))
    (line,) = result.selection.query("stage == 'screening'").itertuples()
    assert (line.submodel, line.decision) == ("binomial", "not_fitted")
    assert message in line.note

    rest = [term for term in settings(**model).terms_of(binomial=True) if term != line.term]
    asked = standardise(rows, settings(**model, binomial_terms=rest))
    pd.testing.assert_frame_equal(result.years, asked.years)


@pytest.mark.parametrize("selection", ["none", "backward", "forward"])
def test_a_level_that_always_has_a_catch_gives_the_index_of_r(selection):
    year = {"area": np.repeat(["inner", "outer", "bank"], 4)}
    year["cpue"] = [0, 2, 3, 0, 1, 0, 4, 2, 5, 6, 4, 7]
    rows = pd.concat([pd.DataFrame(year).assign(year=y) for y in (2020, 2021)], ignore_index=True)
    years = standardise(rows, settings(factors="area", selection=selection)).years
    assert list(years["index"]) == pytest.approx([2.6315] * 2, abs=5e-5)
    assert list(years["cv"]) == pytest.approx([0.2175] * 2, abs=5e-5)


def test_a_factor_with_catches_at_one_level_leaves_both_submodels(rows):
    rows["cpue"] *= rows.bait == "fish"
    result = standardise(rows, settings(factors=["bait", "area"]))
    assert list(result.models["fixed_terms"]) == ["year + area"] * 2


def test_each_submodel_may_have_its_own_terms(rows):
    own = settings(covariates="depth", binomial_terms=["year", "Depth"], positive_terms="bait")
    assert list(standardise(rows, own).models["fixed_terms"]) == ["year + depth", "year + bait"]
    with pytest.raises(FitError, match="depth holds numbers: list it under"):
        standardise(rows, settings(positive_terms="depth"))


def test_a_search_that_stops_short_is_refused(rows, monkeypatch):
    def give_up(function, start, **options):
        return mixed.optimize.OptimizeResult(x=start)

    monkeypatch.setattr(mixed.optimize, "minimize", give_up)
    with pytest.raises(FitError, match="random year:area did not converge"):
        standardise(rows, settings(random="year:area"))


def test_a_year_without_a_covariate_has_a_reason(rows):
    rows.loc[rows.year == 2002, "depth"] = np.nan
    rows.loc[(rows.year == 2004) & (rows.cpue > 0), "depth"] = np.nan
    years = standardise(rows, settings(covariates="depth")).years.set_index("year")
    assert list(years.index[years["index"].isna()]) == [2002, 2004]
    assert years.loc[[2002, 2004], "reason"].str.contains("value for every term").all()
    assert years["scaled_index"].mean() == pytest.approx(1)


def test_without_zeros_there_is_no_binomial(rows):
    result = standardise(rows[rows.cpue > 0], settings(factors="area"))
    assert list(result.models["submodel"]) == ["lognormal"]
    assert (result.years["probability"] == 1).all()


def test_one_year_with_zeros_is_a_binomial_of_its_own(rows):
    rows = rows[(rows.cpue > 0) | (rows.year == 2001)]
    years = standardise(rows, settings()).years
    share = (rows.cpue[rows.year == 2001] > 0).mean()
    assert list(years["probability"]) == pytest.approx([share, 1, 1, 1, 1])


def test_an_interaction_with_empty_and_separated_cells_is_still_measured(rows):
    rows = rows[(rows.year != 2001) | (rows.area != "east")].copy()
    rows.loc[(rows.year == 2002) & (rows.area == "mid"), "cpue"] = 0
    table = standardise(rows, settings(factors="area", selection="forward")).selection
    line = table.query("submodel == 'binomial' and term == 'year:area'").iloc[0]

    # The model is saturated in the cells, so each row's fitted value is its cell's frequency.
    present = rows.cpue > 0
    frequency = present.groupby([rows.year, rows.area]).transform("mean")
    assert line["deviance"] == pytest.approx(
        -2 * np.log(frequency.where(present, 1 - frequency)).sum()
    )
    assert line["df"] == 4 * 2 - 1


def test_a_significant_term_under_the_share_rule_is_dropped(rows):
    rows["cpue"] *= np.exp(6 * (rows.area == "east") + 0.8 * (rows.bait == "fish"))
    model = {"factors": ["area", "bait"], "selection": "forward"}

    def bait(**rule):
        table = standardise(rows, settings(**model, **rule)).selection
        return table.query("submodel == 'lognormal' and term == 'bait'").iloc[0]

    assert bait()["p_value"] < 0.001
    assert bait()["decision"] == "dropped"
    assert bait(min_deviance_share=0.001)["decision"] == "kept"


def test_a_variance_of_zero_is_exactly_zero(rows):
    # Every area has the same rows, so no year differs by area.
    copies = pd.concat([rows.assign(area=area) for area in "abc"], ignore_index=True)
    variances = standardise(copies, settings(factors="area", random="year:area")).variances
    assert list(variances.query("term == 'year:area'")["variance"]) == [0, 0]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"factor": ["area"]}, "Extra inputs"),
        ({"factors": ["year"]}, "year is in every model"),
        ({"factors": ["area", "Area"]}, "listed twice"),
        ({"factors": ["depth"], "covariates": ["depth"]}, "both a factor and a covariate"),
        ({"covariates": ["catch"]}, "cannot also explain"),
        ({"factors": ["year:area"]}, "only `random`"),
        ({"random": ["year:"]}, "not a random term"),
        ({"random": ["auto", "year:area"]}, "either auto or"),
        ({"feed": "../sets"}, "name of a feed"),
        ({"per": 0}, "greater than 0"),
    ],
)
def test_contradictory_settings_are_refused(changes, message):
    with pytest.raises(ValidationError, match=message):
        settings(**changes)
