"""The warehouse's sums against the same statistics taken set by set, on a simulated fleet."""

import numpy as np
import pandas as pd
import pytest

import quick
from bycatch.estimators.mean_ratio import resampled_means
from bycatch.estimators.ratio import ratio
from support import query, write_files

SPECIES = ["blacktip", "bull", "tiger"]
SETTINGS = f"species: [{', '.join(SPECIES)}]\nmethod: ratio\npooling: filled\n"


def simulated_sets():
    """Many trips span regions or years. Blacktip are common, bull rare and tiger never seen."""
    rng = np.random.default_rng(4)
    sets = pd.DataFrame({"trip_id": np.repeat(np.arange(150), 4)})
    sets["gear"] = np.where(sets.trip_id % 5 == 0, "gillnet", "bottom_longline")
    sets["year"] = 2001 + sets.trip_id % 3 + (rng.random(600) < 0.1)
    sets["region"] = np.where((sets.trip_id % 2 == 0) ^ (rng.random(600) < 0.1), "east", "west")
    sets["program"] = np.where(sets.trip_id % 11 == 0, "research", "commercial")
    sets["hooks"] = rng.integers(40, 1000, 600)
    sets["blacktip"] = rng.negative_binomial(1, 0.3, 600)
    sets["bull"] = rng.binomial(1, 0.02, 600) * rng.integers(1, 6, 600)
    lone_trip = {"trip_id": 999, "gear": "bottom_longline", "year": 2005, "region": "east"}
    lone_trip |= {"program": "commercial", "hooks": 100, "blacktip": [8, 1, 0, 0, 0, 0], "bull": 0}
    sets = pd.concat([sets, pd.DataFrame(lone_trip)], ignore_index=True)
    return sets.assign(tiger=0, set_number=sets.index, set_date=sets.year.astype(str) + "-06-01")


SETS = simulated_sets()


@pytest.fixture(scope="module")
def fleet(build_once):
    def make(folder):
        catch = SETS.melt(["trip_id", "set_number"], SPECIES, "species", "count").query("count > 0")
        years = [
            f"{fishery},{region},{year},5000"
            for fishery in ("bottom_longline", "gillnet")
            for region in ("east", "west")
            for year in range(2000, 2006)
        ]
        files = {
            "bycatch.yml": SETTINGS,
            "feeds/observer_sets.csv": SETS.drop(columns=SPECIES).to_csv(index=False),
            "feeds/observer_catch.csv": catch.assign(fate="discarded_dead").to_csv(index=False),
            "feeds/annual_effort.csv": "\n".join(["fishery,region,year,effort", *years, ""]),
        }
        quick.refresh(write_files(folder, files))

    return build_once("methods", make)


def estimates(fleet, where):
    return query(fleet, f"from discard_estimates where fate = 'dead' and {where}")


def sets_behind(row, year):
    """A row's commercial sets in one year or (None) all, with effort in the units of its rate."""
    sets = SETS[(SETS.gear == row["fishery"]) & (SETS.program == "commercial")]
    if row["region"] != "combined":
        sets = sets[sets.region == row["region"]]
    if year:
        sets = sets[sets.year == year]
    effort = sets.hooks / 1000 if row["fishery"] == "bottom_longline" else 1.0
    return sets.assign(y=sets[row["species"]], x=effort)


def observed_strata(fleet, method):
    where = f"method = '{method}' and n > 0 and (pooling = 'annual' or pooling = 'pooled')"
    rows = estimates(fleet, where + " and (pooling = 'annual' or year = 2000)")
    assert len(rows) > 90
    return [(r, sets_behind(r, r["year"] if r["pooling"] == "annual" else None)) for r in rows]


def bounds_on_rate(row):
    units = row["effort"] / (1000 if row["fishery"] == "bottom_longline" else 1)
    return np.array([row["lower_95"], row["upper_95"]], float) / units


def test_ratio_agrees_with_leaving_out_each_trip(fleet):
    for row, sets in observed_strata(fleet, "ratio"):
        y, x = sets.groupby("trip_id")[["y", "x"]].sum().to_numpy().T
        with np.errstate(invalid="ignore"):
            shift = y.sum() / x.sum() - (y.sum() - y) / (x.sum() - x)
        encounters = sets_behind(row, None).query("y > 0").groupby("trip_id").y.sum()
        size = encounters.mean() if len(encounters) else 1
        expected = ratio(len(y), y.sum(), x.sum(), (shift**2).sum(), (shift**4).sum(), size)
        ours = [row["rate"], row["standard_error"], row["cv"], *bounds_on_rate(row)]
        assert row["trips"] == len(y)
        np.testing.assert_allclose(np.array(ours, float), expected, rtol=1e-8, err_msg=str(row))
        if y.sum():
            assert row["largest_set_share"] == pytest.approx(sets.y.max() / y.sum())


def test_mean_ratio_resamples_each_stratum_s_own_sets(fleet):
    kinds = set()
    for row, sets in observed_strata(fleet, "mean_ratio"):
        rates = (sets.y / sets.x).to_numpy()
        kinds.add(row["bootstrap"])
        assert row["rate"] == pytest.approx(rates.mean())
        assert row["set_sd"] == (pytest.approx(rates.std(ddof=1)) if len(rates) > 1 else None)
        if row["bootstrap"] == "draws":
            means = resampled_means(len(rates), rates[rates > 0])
            np.testing.assert_allclose(bounds_on_rate(row), np.quantile(means, [0.025, 0.975]))
        if row["bootstrap"] == "moments":
            error = rates.std() / np.sqrt(len(rates))
            skewness = np.mean((rates - rates.mean()) ** 3) / error**3 / len(rates) ** 2
            quantiles = np.array([-1.959964, 1.959964]) + skewness * 2.841459 / 6
            expected = rates.mean() + error * quantiles
            np.testing.assert_allclose(bounds_on_rate(row), expected, rtol=1e-6)
    assert kinds == {None, "draws", "moments"}


@pytest.mark.parametrize("method", ["delta_lognormal", "mean_ratio", "ratio"])
def test_an_unobserved_year_is_predicted_from_the_others(fleet, method):
    series = f"method = '{method}' and (fishery, species, region) = "
    series += "('bottom_longline', 'blacktip', 'east')"
    annual = [row["rate"] for row in estimates(fleet, f"{series} and pooling = 'annual' and n > 0")]
    (row,) = estimates(fleet, f"{series} and pooling = 'filled' and year = 2000")
    assert (len(annual), row["n"], row["rate_source"]) == (5, 0, "reference_years")

    rate, error = np.mean(annual), np.std(annual, ddof=1) * np.sqrt(1 + 1 / 5)
    factor = np.exp(2.776445 * np.sqrt(np.log(1 + (error / rate) ** 2)))  # qt(0.975, 4)
    assert (row["rate"], row["standard_error"]) == pytest.approx((rate, error))
    np.testing.assert_allclose(bounds_on_rate(row), [rate / factor, rate * factor], rtol=1e-3)
    assert not row["few_positive_sets"]


def test_a_single_trip_has_no_ratio_interval_and_says_so(fleet):
    where = "fishery = 'bottom_longline' and species = 'blacktip' and region = 'east'"
    rows = {
        r["method"]: r for r in estimates(fleet, f"{where} and year = 2005 and pooling = 'annual'")
    }
    assert rows["ratio"]["discards"] == pytest.approx(9 / 600 * 5000)
    assert rows["ratio"]["upper_95"] is None
    assert rows["ratio"]["interval_note"] == "No interval exists with a single trip."
    assert "too narrow" in rows["delta_lognormal"]["interval_note"]
    assert all(row["few_positive_sets"] and row["dominant_set"] for row in rows.values())


def test_flags_follow_the_sets(fleet):
    seen = set()
    for row, sets in observed_strata(fleet, "delta_lognormal"):
        rates = sets.y / sets.x
        flags = (row["few_positive_sets"], row["dominant_set"])
        assert flags == ((rates > 0).sum() < 10, rates.max() > rates.sum() / 2)
        seen.add(flags)
    assert seen >= {(False, False), (True, False), (True, True)}


def test_every_missing_interval_is_explained(fleet):
    assert {row["interval_note"] is None for row in estimates(fleet, "upper_95 is null")} == {False}


def test_the_settings_choose_what_feeds_the_scenarios(fleet):
    key = ("fishery", "species", "region", "year")
    rows = estimates(fleet, "method = 'ratio' and pooling = 'filled'")
    for scenario, column in [("low", "lower_95"), ("base", "discards"), ("high", "upper_95")]:
        ours = query(
            fleet, "from catch_scenarios where basis = 'estimated' and scenario = ?", scenario
        )
        assert {tuple(r[k] for k in key): r["dead_discards"] for r in ours} == {
            tuple(r[k] for k in key): r["discards"] if r[column] is None else r[column]
            for r in rows
        }


def test_the_comparison_sets_every_estimate_side_by_side(demo):
    key = ("fishery", "species", "fate", "region", "pooling", "year")
    wide = {tuple(row[k] for k in key): row for row in query(demo, "from method_comparison")}
    rows = query(demo, "from discard_estimates")
    assert len(rows) == 3 * len(wide) == 2 * 2 * 3 * 3 * 3 * 27
    for row in rows:
        beside, method = wide[tuple(row[k] for k in key)], row["method"]
        columns = [method, f"{method}_lower_95", f"{method}_upper_95"]
        assert [beside[c] for c in columns] == [row["discards"], row["lower_95"], row["upper_95"]]
