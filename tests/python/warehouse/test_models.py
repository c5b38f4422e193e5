"""Model-based discards, from the settings to the scenarios and the report."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pydantic import ValidationError

import bycatch
import quick
from bycatch.settings import Settings
from clean import DEAD, KEPT, TRIPS, catch, clean, logbook, sets
from small import ask, loaded
from support import copy_workspace, query, reference, write_files

MODEL = "from {discard_estimates} where method = 'model' and fate = 'dead' and region = 'combined'"


def fleet(folder, trips, settings):
    """A workspace of one-set trips, with year, region, season, hooks, dead, live and observed."""
    trips = trips.assign(fishery="bottom_longline", gear="L", trip_id=trips.index, set_number=1)
    trips = trips.assign(vessel_id=trips.index % 12, set_date=trips["year"].astype(str) + "-06-15")
    seen = trips[trips["observed"] == 1].assign(area=lambda rows: rows["region"])
    effort = trips.groupby(["fishery", "region", "year", "season"], dropna=False)["hooks"].sum()
    fates = {"dead": "discarded_dead", "live": "discarded_alive"}
    caught = seen.rename(columns=fates).melt(
        ["trip_id", "set_number"], list(fates.values()), "disposition", "count"
    )
    columns = ["trip_id", "set_number", "vessel_id", "set_date", "gear", "area", "season", "hooks"]
    areas = pd.DataFrame({"area": trips["region"].unique()}).eval("region = area")
    tables = {
        "feeds/annual_effort": effort.reset_index(name="effort").assign(cleared="yes"),
        "feeds/observer_sets": seen[columns],
        "feeds/observer_catch": caught.query("count > 0").assign(species="bull"),
        "lookups/areas": areas,
    }
    files = {f"{name}.csv": table.to_csv(index=False) for name, table in tables.items()}
    files["feeds/post_release_mortality.csv"] = "species,fishery,rate\nbull,L,0.5\n"
    return write_files(folder, files | {"bycatch.yml": "strata: {by: [season]}\n" + settings})


def simulated_trips():
    """Summer has four times winter's rate. Live discards are always twice the dead."""
    random, n = np.random.default_rng(8), 4000
    trips = pd.DataFrame(
        {
            "year": random.integers(2018, 2021, n),
            "region": random.choice(["north", "south"], n),
            "season": random.choice(["summer", "winter"], n),
            "hooks": random.integers(3, 9, n) * 100,
            "observed": 1 * (random.random(n) < 0.15),
        }
    )
    mean = trips["hooks"] / 500 * np.where(trips["season"] == "summer", 4, 1)
    return trips.assign(dead=random.negative_binomial(2, 2 / (2 + mean))).eval("live = 2 * dead")


@pytest.fixture(scope="module")
def modelled(build_once):
    settings = "method: model\nmodel: {terms: [year, region, season]}\n"
    return build_once("modelled", lambda to: quick.refresh(fleet(to, simulated_trips(), settings)))


def test_auto_takes_the_least_error_and_scores_ratio_beside_it(modelled):
    fits = query(modelled, "from model_fits where fate = 'dead' order by cv_error")
    assert [row["chosen"] for row in fits] == [True, False, False, False, False]
    assert (fits[0]["beats_ratio"], fits[-1]["family"]) == (True, "ratio")
    assert query(modelled, "from data_quality where result = 'warning'") == []


def test_the_model_feeds_the_scenarios_and_holds_the_truth(modelled):
    truth = simulated_trips().groupby("year")["dead"].sum()
    where = "where region = 'combined' order by year"
    dead = query(
        modelled, f"from (from discard_estimates where method = 'model' and fate = 'dead') {where}"
    )
    for row, base in zip(dead, query(modelled, f"from scenario_base {where}"), strict=True):
        assert row["lower_95"] < truth[row["year"]] < row["upper_95"]
        assert (row["pooling"], base["dead_discards"]) == ("annual", pytest.approx(row["discards"]))


def test_a_trip_counts_once_in_the_error_of_both_fates(modelled):
    # Half of twice the dead is the dead again, so the errors add as they are, and not as squares.
    rows = query(
        modelled,
        """select any_value(total.standard_error) as together,
            sum(if(fate = 'dead', 1, 0.5) * fates.cv * discards) as added
        from total_mortality as total
        join discard_estimates as fates using (fishery, species, region, year)
        where method = 'model' group by region, year""",
    )
    assert len(rows) == 9
    assert all(row["together"] == pytest.approx(row["added"], rel=0.1) for row in rows)


def test_coefficients_and_residuals(modelled):
    sql = (
        "from model_coefficients where fate = 'dead' and term = 'season' and submodel <> 'binomial'"
    )
    summer, winter = query(modelled, sql)
    assert (summer["note"], summer["estimate"]) == ("reference", 0)
    assert winter["estimate"] < -5 * winter["standard_error"]
    sql = "select trip_id::int as trip, observed from model_residuals where fate = 'dead'"
    observed = simulated_trips().query("observed == 1")["dead"]
    assert {row["trip"]: row["observed"] for row in query(modelled, sql)} == observed.to_dict()


def test_the_outputs_show_the_model_and_keep_its_cells_confidential(modelled, tmp_path):
    folder = copy_workspace(modelled, tmp_path)
    page = bycatch.report(folder).read_text("utf-8")
    for text in ("less error than the ratio", "observed against predicted", "quantile residuals"):
        assert text in page
    assert bycatch.export(folder, "xlsx").exists()
    public = bycatch.export(folder, "csv", public=True)
    assert not list(public.glob("model_*"))
    estimates = pd.read_csv(public / "discard_estimates.csv").query("method == 'model'")
    assert len(estimates) and estimates["discards"].isna().all()


@pytest.mark.slow
def test_the_report_says_when_a_model_buys_nothing(tmp_path):
    varied = catch(KEPT, DEAD.replace(",2", ",{n}"))
    quick.refresh(clean(tmp_path, "method: model\n", observer_catch=varied))
    assert "model buys nothing here" in bycatch.report(tmp_path).read_text("utf-8")
    public = pd.read_csv(bycatch.export(tmp_path, "csv", public=True) / "scenario_base.csv")
    assert list(public["dead_discards"]) == pytest.approx([40 * 2.5] * 4)


@pytest.mark.slow
def test_one_withheld_year_withholds_every_prediction(tmp_path):
    trips = simulated_trips()
    trips.loc[(trips["year"] == 2020) & (trips.index % 12 > 0), "observed"] = 0
    quick.refresh(fleet(tmp_path, trips, "method: model\n"))
    public = pd.read_csv(bycatch.export(tmp_path, "csv", public=True) / "discard_estimates.csv")
    shown = public.query("pooling == 'annual'").groupby("method")["rate"].count()
    assert shown["ratio"] > 0
    assert shown["model"] == 0


@pytest.mark.parametrize("family", ["negative_binomial", "delta_lognormal"])
def test_the_longline_fleet_gives_the_totals_of_r(tmp_path, family):
    trips = pd.read_csv(reference("llsim_trips", "sources", "fleet_trips.csv"))
    trips = trips.assign(region=trips["area"].str.lower(), dead=trips["blue_marlin"], live=0)
    expected = pd.read_csv(reference("llsim_trips", "expected", "model_years.csv"))
    name = family.replace("negative_binomial", "negbin")
    expected = expected[(expected["family"] == name) & (expected["terms"] == "year+area+season")]
    expand, column = ("unobserved", "total_with_observed") if name == "negbin" else ("all", "total")
    settings = f"expand: {expand}\nmodel: {{family: {family}, terms: [year, region, season]}}"
    ours = ask(fleet(tmp_path, trips, settings), f"select discards {MODEL} order by year")
    np.testing.assert_allclose(np.ravel(ours), expected[column], rtol=1e-5)


def test_gaps_have_reasons_and_effort_without_a_level_is_shared_out(tmp_path):
    trips = pd.DataFrame(
        [
            *[(2018, "summer", 100, dead, 1) for dead in (4, 8, 6)],
            *[(2018, "winter", 100, dead, 1) for dead in (0, 2, 1)],
            (2018, "summer", 300, 0, 0),
            (2018, None, 800, 0, 0),
            (2018, None, 100, 50, 1),
            *[(2019, "summer", 100, 0, 1)] * 2,
            (2019, "summer", 800, 0, 0),
            (2020, "summer", 100, 0, 0),
        ],
        columns=["year", "season", "hooks", "dead", "observed"],
    ).assign(region="north", live=0)
    settings = "method: model\nmodel: {family: negative_binomial, terms: [year, season]}"
    with loaded(fleet(tmp_path, trips, settings)) as answer:
        first, second, third = answer(f"select discards, upper_95, interval_note {MODEL}")
        ((error,),) = answer(f"select standard_error * effort / rate_per {MODEL} and year = 2019")
        findings = dict(
            answer("select check_name, min(detail) from {int_model_findings} group by 1")
        )
    assert first[0] == pytest.approx(2 * (6 * 6 + 3 * 1))
    # 3.69 trips that take 21/5 each could go unseen on a fifth of the effort.
    assert second[:2] == (0, pytest.approx(-np.log(0.025) * 21 / 5 * 5))
    assert error == pytest.approx(21 / 5 * 5)
    assert third == (None, None, "No estimate: year 2020 was never observed.")
    assert "year 2020 was never observed" in findings["model_gaps"]
    assert "1 of 9 sets lack" in findings["model_sets_left_out"]


def test_a_model_that_misses_its_own_sets_is_reported(tmp_path):
    # Short sets have ten times the rate of long ones, and a delta model weights them equally.
    trips = simulated_trips().assign(hooks=lambda rows: np.where(rows.index % 2, 100, 1000))
    folder = fleet(tmp_path, trips, "method: model\nmodel: {family: delta_gamma}")
    findings = ask(folder, "select check_name, is_minor from {int_model_findings}")
    assert findings == [("model_biased", False)] * 2


def test_weights_get_no_family_of_counts(tmp_path):
    weights = catch(DEAD.replace(",2", ",{n}.5")).replace("count", "weight")
    folder = clean(tmp_path, "catch_unit: kg\nmodel: {}\n", observer_catch=weights)
    with loaded(folder) as answer:
        tried = {family for (family,) in answer("select family from {model_fits}")}
        assert tried == {"tweedie", "delta_gamma", "delta_lognormal", "ratio"}
        assert answer(f"select discards {MODEL}") == [(pytest.approx(40 * 3, rel=0.1),)] * 2


def test_full_coverage_is_a_count(tmp_path):
    one_set = logbook("{trip},{vessel},{day},3,L,5,1,500,sandbar,900")
    folder = clean(tmp_path, "method: model\nexpand: unobserved\n", logbook=one_set)
    sql = "select distinct total_dead, lower_95, upper_95 from {total_mortality}"
    assert ask(folder, sql) == [(8, 8, 8)]


def test_a_failed_fit_is_null_with_its_reason(tmp_path):
    two = [TRIPS[0], TRIPS[-1]]
    feeds = {"observer_sets": sets(), "observer_catch": catch(DEAD, trips=two)}
    folder = clean(tmp_path, "model: {family: delta_gamma}\n", **feeds)
    ((discards, note),) = ask(folder, f"select distinct discards, interval_note {MODEL}")
    assert discards is None
    assert note.startswith("No estimate: 2 positive rows are too few")


def test_without_a_model_the_relations_are_empty(small_warehouse):
    for relation in ("model_fits", "model_coefficients", "model_residuals"):
        assert query(small_warehouse, f"from {relation}") == []


def test_without_a_model_the_fitters_are_not_imported():
    script = """if True:
        import sys, duckdb
        from bycatch.warehouse.statistics.discard_models import fit_discard_models
        session = duckdb.connect()
        nothing = session.sql("select '' as fishery limit 0")
        assert fit_discard_models(session, *[nothing] * 4).fetchall() == []
        assert not {"scipy", "threadpoolctl"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", script], check=True)


def test_sets_without_effort_fail_every_family(tmp_path):
    kept = sets("{trip},1,{vessel},{day},L,commercial,5,0").replace(",0\n", ",90\n", 7)
    folder = clean(
        tmp_path,
        "model: {}\npooling: annual\n",
        observer_sets=kept.replace("hooks", "kept_kg"),
        logbook=logbook().replace("hooks_per_set", "kept_kg"),
    )
    write_files(folder, {"lookups/gears.csv": "gear,fishery,effort_unit\nL,trawl,kept_kg\n"})
    reason = "No estimate: a model needs each set's own rate, and 1 had no effort."
    with loaded(folder) as answer:
        assert answer(f"select distinct discards, interval_note {MODEL}") == [(None, reason)]
        # The chosen method needs each set's own rate too.
        found = answer("select check_name, detail from {int_estimate_findings}")
        assert ("sets_without_a_rate", "trawl gulf_of_mexico in 2020") in found


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"model": {"terms": ["season"]}}, "season is not year, region or under `strata"),
        ({"model": {"terms": ["year:region", "Region:year"]}}, "listed twice"),
        ({"model": {"terms": ["year*region"]}}, "such as region:season"),
        ({"model": {"family": "negative_binomial"}, "catch_unit": "kg"}, "is for counts"),
        ({"method": "model", "pooling": "yearly"}, "pooling"),
    ],
)
def test_settings_that_cannot_work_are_refused(settings, message):
    with pytest.raises(ValidationError, match=message):
        Settings.model_validate(settings)
