"""Indices through a whole refresh: the example, R's values, and rules worked by hand."""

import io
import runpy
import sys
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import pytest

import quick
from bycatch import report
from bycatch.cli import main
from support import ROOT, copy_workspace, query, read_csv, reference, write_files

EXAMPLE = ROOT / "examples" / "simulated"
R_MADE = Path(__file__).parents[1] / "indices" / "reference"

SETTINGS = """
    max_rejected_share: 0.1
    indices:
      r_survey:
        feed: survey_of_r
        catch: catch
        effort: hooks
        per: 100
        factors: [area]
        covariates: [depth, salinity, oxygen]
        selection: backward
      "it's by hand":
        feed: settings
        date: day
        where: depth < 15
        catch: [bull, tiger]
        effort: hooks
        per: 100
        animals: {feed: lengths, key: line, where: kind = 'shark', min_length: 800, bin_width: 500}
        composition: {species: [bull, tiger], observer_feed: watched, observer_where: bull < 9}
      steady_vessels:
        feed: settings
        date: day
        where: depth < 15
        catch: bull
        effort: hooks
        min_vessel_years: 2
        target: {catch: tiger, among: [bull], trip: trip}
        factors: [quarter, target]
      tweedie: {feed: survey_of_r, catch: catch, effort: hooks, family: tweedie, factors: area}
      no_effort: {feed: survey_of_r, catch: catch, family: negative_binomial}
      separated:
        feed: survey_of_r
        where: catch > 0 or area <> 'west'
        catch: catch
        family: delta_gamma
        factors: [area]
      mistyped: {feed: survey_of_r, catch: catch, effort: hooks, factors: [aera]}
      words: {feed: survey_of_r, catch: catch, effort: hooks, covariates: [area]}
      one_area: {feed: survey_of_r, where: area = 'mid', catch: catch, effort: hooks, factors: area}
      no_rows: {feed: survey_of_r, where: area = 'Mid', catch: catch, effort: hooks}
"""
# The feed's name and its column `line` are names that the loader also uses.
BY_HAND = """
    line,trip,Vessel ID,day,lat,lon,depth,hooks,bull,tiger
    2,a,A,2020-03-31,29.5,-88.5,9,100,3,1
    3,a,A,2020-04-01,29.1,-88.9,9,200,0,0
    4,b,B,2020-04-02,30.0,-88.0,9,100,1,1
    5,b,B,2020-04-03,30.0,-88.0,20,100,0,4
    6,c,A,2021-10-01,29.9,-88.1,9,100,2,0
    7,d,C,2021-10-02,,,9,50,0,3
    8,e,,2021-10-03,,,9,100,0,0
    9,f,A,2021-10-04,,,9,0,1,0
    10,g,A,2021-10-05,,,9,100,,1
    11,h,A,2021-10-06,,,,100,1,1
    12,i,A,2021-10-07,,,9,many,1,1
"""
LENGTHS = """
    line,kind,fork_length
    2,shark,799
    2,shark,800
    2,shark,1200
    2,ray,300
    4,shark,1000
    5,shark,2000
    6,shark,
    99,shark,500
"""
HAND = "index_name = 'it''s by hand'"


@pytest.fixture(scope="module")
def worked(build_once):
    """Sound and unsound indices beside the example's gillnet fishery."""

    def make(folder):
        gillnet = ("logbook", "observer_sets", "observer_catch")
        files = {f"feeds/{n}.csv": (EXAMPLE / "feeds" / f"{n}.csv").read_bytes() for n in gillnet}
        files |= {
            "bycatch.yml": SETTINGS,
            "feeds/survey_of_r.csv": (R_MADE / "survey.csv").read_bytes(),
            "feeds/settings/inshore.csv": BY_HAND,
            "feeds/lengths.csv": LENGTHS,
            "feeds/watched.csv": "year,bull,tiger\n2020,1,2\n2020,0,1\n2020,9,9\n",
        }
        write_files(folder, files)
        with quick.without_dbt(), redirect_stdout(io.StringIO()) as printed:
            assert main(["refresh", str(folder)]) == 0
        write_files(folder, {"refresh.txt": printed.getvalue().encode()})

    return build_once("worked-indices", make)


@pytest.fixture(scope="module")
def surveys(build_once):
    source = reference("surveys")
    return build_once("surveys", lambda to: quick.refresh(copy_workspace(source, to)))


def rows(workspace, sql):
    return [tuple(row.values()) for row in query(workspace, sql)]


def numbers(table, column):
    return [np.nan if row[column] in ("", None) else float(row[column]) for row in table]


@pytest.mark.parametrize(
    ("name", "index_tolerance", "cv_tolerance"),
    [("yelloweye", 1e-5, 1e-5), ("blue_shark", 1e-5, 1e-5), ("spiny_dogfish", 5e-3, 2e-2)],
)
def test_real_surveys_match_r(surveys, name, index_tolerance, cv_tolerance):
    expected = read_csv(reference("surveys", "expected", f"{name}_index.csv"))
    ours = query(surveys, "from abundance_indices where index_name = ? order by year", name)
    for column in expected[0]:
        tolerance = cv_tolerance if column == "cv" else index_tolerance
        np.testing.assert_allclose(numbers(ours, column), numbers(expected, column), rtol=tolerance)


@pytest.mark.parametrize("name", ["yelloweye", "blue_shark"])
def test_real_surveys_take_the_same_steps_as_r(surveys, name):
    def p_values(table):
        return {(r["submodel"], int(r["step"]), r["term"]): float(r["p_value"]) for r in table}

    expected = read_csv(reference("surveys", "expected", f"{name}_selection.csv"))
    ours = query(surveys, "from index_selection where index_name = ?", name)
    assert p_values(ours) == pytest.approx(p_values(expected), rel=1e-5)


def test_real_survey_variances_match_lme4(surveys):
    def variances(table):
        return {(row["submodel"], row["term"]): float(row["variance"]) for row in table}

    expected = read_csv(reference("surveys", "expected", "spiny_dogfish_variances.csv"))
    ours = query(surveys, "from index_variances where index_name = 'spiny_dogfish'")
    assert variances(ours) == pytest.approx(variances(expected), rel=1e-3)


def test_a_refresh_gives_the_index_and_residuals_of_r(worked):
    expected = read_csv(R_MADE / "survey_index.csv")
    ours = query(worked, "from abundance_indices where index_name = 'r_survey' and year <> 2012")
    for column in expected[0]:
        assert numbers(ours, column) == pytest.approx(numbers(expected, column), rel=1e-8)

    sql = "select submodel, line, fitted from index_residuals where index_name = 'r_survey'"
    fitted = {(submodel, line): value for submodel, line, value in rows(worked, sql)}
    for row in read_csv(R_MADE / "survey_residuals.csv"):
        assert fitted[row["submodel"], int(row["row_id"]) + 2] == pytest.approx(
            float(row["fitted"])
        )


def test_a_family_and_no_effort_reach_the_relations(worked):
    (status,) = query(worked, "from index_status where index_name = 'no_effort'")
    assert (status["unit"], status["family"]) == ("catch per row", "negative_binomial")
    assert (status["catch_terms"], status["lognormal_terms"]) == ("year", None)
    sql = "from abundance_indices where index_name = 'no_effort' and year <> 2012"
    years = query(worked, sql)
    assert numbers(years, "index") == pytest.approx(numbers(years, "nominal"))


def test_overall_influence_and_its_trend(worked):
    own = query(worked, "from index_influence where index_name = 'tweedie' and term = 'area'")
    logs = np.log(numbers(own, "influence"))
    assert [row["year"] for row in own] == [2010, 2011, 2013, 2014, 2015]
    assert own[0]["overall_influence"] == pytest.approx(np.expm1(np.abs(logs).mean()))
    assert own[0]["influence_trend"] == pytest.approx(np.expm1(np.polyfit(range(5), logs, 1)[0]))


@pytest.mark.slow
def test_the_report_shows_each_family_and_keeps_influence_confidential(worked, tmp_path):
    folder = copy_workspace(worked, tmp_path)
    page = report(folder).read_text("utf-8")
    for text in ("Catches (Tweedie): how each term moved", "NB Index", "area is left out of the"):
        assert text in page
    assert "how each term moved" not in report(folder, public=True).read_text("utf-8")


def test_a_complex_less_its_young_gives_the_nominal_rate(worked):
    sql = f"select year, n, positives, nominal, vessels from abundance_indices where {HAND}"
    assert rows(worked, sql) == [
        (2020, 3, 2, pytest.approx((3 + 0 + 2) / 3), 2),
        (2021, 3, 2, pytest.approx((2 + 6 + 0) / 3), None),
    ]


def test_each_row_left_out_has_its_reason(worked):
    sql = """
        select line, exclusion_reason from intermediate.int_index_rows
        where index_name = 'steady_vessels' and exclusion_reason is not null"""
    assert dict(rows(worked, sql)) == {
        4: "occasional_vessel",
        5: "filtered_out",
        7: "occasional_vessel",
        8: "missing_vessel",
        9: "zero_effort",
        10: "missing_catch",
        11: "missing_filter_value",
    }


def test_quarters_and_target_bands(worked):
    sql = """
        select levels['quarter'], levels['target'] from intermediate.int_index_rows
        where index_name = 'steady_vessels' and line in (2, 3, 4, 6, 7, 8, 10, 11) order by line"""
    assert rows(worked, sql) == [
        ("1", "25-50%"),  # 1 of the trip's 4
        ("2", "25-50%"),
        ("2", "75-100%"),  # 5 of 6, with the set that `where` leaves out
        ("4", "0-25%"),
        ("4", "75-100%"),
        ("4", "0-25%"),  # no catch at all
        ("4", None),
        ("4", "50-75%"),
    ]


def test_summary_tables(worked):
    def table(name, columns="* exclude (index_name)"):
        return rows(worked, f"select {columns} from {name} where {HAND}")

    assert table("index_samples") == [
        (2020, "inshore", 3, 1, 1, 3, 100, 1),
        (2020, "inshore", 4, 2, 1, 2, 300, 2),
        (2021, "inshore", 10, 3, 2, 5, 250, None),
    ]
    assert table("index_lengths") == [
        (2020, 3, 5, 1, 3, 800, 1200, 1000, 200, 2),
        (2021, 3, 5, 0, 0, None, None, None, None, None),
    ]
    assert table("index_length_frequencies") == [(500, 1000, 1, 1), (1000, 1500, 2, 2)]
    assert table("index_squares", "latitude, longitude, n, catch, effort, vessels") == [
        (29, -89, 3, 5, 400, 1),
        (30, -88, 1, 2, 100, 1),
    ]
    assert table("index_factor_levels", "level, n, positives") == [("2020", 3, 2), ("2021", 3, 2)]
    correlation = np.corrcoef([3, 0, 1, 2, 0, 0], [1, 0, 1, 0, 3, 0])[0, 1]
    assert table("index_catch_correlations") == [
        ("bull", "tiger", 6, pytest.approx(correlation), None)
    ]
    assert table("index_species_composition", "reported_by, year, species, share") == [
        ("logbook", 2020, "bull", 4 / 6),
        ("logbook", 2020, "tiger", 2 / 6),
        ("logbook", 2021, "bull", 2 / 5),
        ("logbook", 2021, "tiger", 3 / 5),
        ("observer", 2020, "bull", 1 / 4),
        ("observer", 2020, "tiger", 3 / 4),
    ]


def test_an_unreadable_row_is_rejected(worked):
    (row,) = query(worked, "from rejected_rows")
    assert (row["file"], row["line"]) == ("feeds/settings/inshore.csv", 12)
    assert row["reason"] == "hooks 'many' is not a number"


@pytest.mark.parametrize(
    ("check", "detail"),
    [
        ("indices_not_fitted", "mistyped: feeds/survey_of_r has no column aera"),
        ("indices_not_fitted", "words: `covariates` needs numbers in area"),
        ("indices_not_fitted", "one_area: in the binomial submodel, area has only one level"),
        ("indices_not_fitted", "no_rows: no rows are left"),
        ("index_rows_left_out", "zero effort in hooks (see feeds/settings/inshore.csv, line 9)"),
        ("index_terms_missing", "r_survey: salinity is empty"),
        ("index_animals_unused", "it's by hand: animals match no row"),
        ("index_terms_dropped", "separated: area is left out of the binomial submodel: separation"),
        ("index_years_missing", "r_survey in 2012: fewer than 2"),
    ],
)
def test_findings_reach_data_quality(worked, check, detail):
    (row,) = query(worked, "from data_quality where check_name = ?", check)
    assert detail in row["detail"]


def test_failed_indices_are_printed_have_no_numbers_and_stop_nothing(worked, simulated):
    printed = " ".join((worked / "refresh.txt").read_text("utf-8").split())
    failed = rows(worked, "select index_name, reason from index_status where status = 'failed'")
    assert len(failed) == 5
    for name, reason in failed:
        assert name in printed
        assert reason in printed
    estimated = "select distinct index_name from abundance_indices where index is not null"
    fitted = {"it's by hand", "r_survey", "tweedie", "no_effort", "separated"}
    assert {name for (name,) in rows(worked, estimated)} == fitted

    total = "select sum(discards) from discard_estimates"
    assert rows(worked, total)[0] == pytest.approx(rows(simulated, total)[0])


def test_the_example_shows_what_it_says(simulated):
    glm, glmm = query(simulated, "from index_status")
    assert glm["binomial_terms"] == "year + salinity"
    assert glmm["lognormal_terms"] == "year + area + quarter + random(year:area)"
    slopes = """
        select regr_slope(ln(index), year), regr_slope(ln(nominal), year) from abundance_indices
        where index_name = 'simulated_sandbar_logbook'"""
    ((standardised, nominal),) = rows(simulated, slopes)
    assert standardised < -0.05
    assert abs(nominal) < 0.02
    assert set(
        rows(simulated, "select fishery, basis from catch_scenarios where total_dead > 0")
    ) == {
        ("gillnet", "estimated"),
        ("pelagic_longline", "reported"),
    }
    assert rows(simulated, "from data_quality where result <> 'pass'") == []


def test_the_example_is_what_its_script_writes(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["simulate.py", str(tmp_path)])
    runpy.run_path(str(EXAMPLE / "simulate.py"), run_name="__main__")

    def contents(folder):
        return {path.relative_to(folder): read_csv(path) for path in folder.rglob("*.csv")}

    assert contents(tmp_path) == contents(EXAMPLE / "feeds")


def test_without_indices_the_relations_are_empty(demo):
    for relation in ("abundance_indices", "index_selection", "index_influence", "index_status"):
        assert rows(demo, f"from {relation}") == []
