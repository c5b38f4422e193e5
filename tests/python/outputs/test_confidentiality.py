"""What `--public` withholds. Recovery by subtraction is checked by linear algebra, not by rule."""

import random
import re
import shutil
from collections import defaultdict
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import quick
from bycatch.database import connect
from bycatch.outputs import confidentiality
from bycatch.outputs.confidentiality.policy import RESTS_ON
from bycatch.outputs.confidentiality.positive_effort import safe_in_order
from bycatch.outputs.confidentiality.species_groups import Nesting
from bycatch.outputs.confidentiality.suppression import withhold
from bycatch.outputs.confidentiality.vessel_ids import vessel_key
from bycatch.outputs.release import WITHHELD, open_release
from bycatch.workspace import Workspace
from outputs.reading import everything_in
from support import query, read_csv

FEW = "fewer than three vessels, or would reveal such a figure"


@pytest.fixture(scope="module")
def public(written):
    def rows(workspace, relation, **equal):
        folder = written(workspace, "export --format csv --public") / "public/csv"
        every = read_csv(folder / f"{relation}.csv")
        return [row for row in every if all(row[k] == str(v) for k, v in equal.items())]

    return rows


def exposed(vessels, published):
    """Groups of cells, of one or two vessels, that a sum or difference of figures isolates.

    `published` has, for each figure, the cells that it is the sum of.
    """
    cells = list(vessels)
    figures = {frozenset(), *map(frozenset, published)}
    matrix = np.array([[cell in figure for cell in cells] for figure in figures], float)
    thin = {frozenset(of) for of in vessels.values() if len(of) < 3}
    rank, found = np.linalg.matrix_rank(matrix), []
    for pair in {one | other for one in thin for other in thin if len(one | other) < 3}:
        theirs = np.array([vessels[cell] <= pair for cell in cells])
        # The rank falls only if a combination of the figures involves no other vessel's cell.
        if np.linalg.matrix_rank(matrix * ~theirs) < rank:
            found.append([cell for cell, mine in zip(cells, theirs, strict=True) if mine])
    return found


def under(cells, region, year):
    return {c for c in cells if region in (c[0], "combined") and year in (c[1], None, "")}


def test_the_check_itself_sees_a_subtraction():
    vessels = {("a", 1): {"x"}, ("b", 1): {"x", "y", "z"}}
    assert exposed(vessels, [{("a", 1), ("b", 1)}, {("b", 1)}])
    assert not exposed(vessels, [{("a", 1), ("b", 1)}])


def test_no_random_table_gives_a_thin_cell_away():
    draw = random.Random(0)
    for _ in range(300):
        regions, years = "abc"[: draw.randint(1, 3)], range(1, draw.randint(2, 6))
        vessels = {
            cell: set(draw.sample("vwxyz", draw.choice([1, 2, 3, 3, 4])))
            for cell in product(regions, years)
            if draw.random() < 0.8
        }
        withheld = withhold({cell: frozenset(of) for cell, of in vessels.items()}, {})
        shown = set(product([*regions, "combined"], [*years, None])) - withheld.keys()
        if vessels:
            assert not exposed(vessels, [under(vessels, *cell) for cell in shown])
        if all(len(of) >= 3 for of in vessels.values()):
            assert not withheld


def test_one_thin_cell_costs_three_others_and_no_total():
    cells = dict.fromkeys(product("ab", (1, 2, 3)), frozenset("xyz"))
    withheld = withhold(cells | {("a", 2): frozenset("x")}, {})
    assert len(withheld) == 4
    assert withheld.keys() <= cells.keys()


@pytest.mark.parametrize(
    "spellings",
    [
        ["600001", "600001.0", "600001.000", "600001.", " 0600001 ", "600,001", "600001,0"],
        ["600001", "6.00001E+05", "6.00001e5", "6.000010E+05", '="600001"', "\uff1600001"],
        ["FL0123AB", "fl 123 ab", "FL-00123-AB"],
        ["Zoë’s", "ZOE'S", "Zoe\u0308s", "F/V Zoë’s", "FV Zoes"],
    ],
)
def test_every_spelling_of_a_vessel_is_one_vessel(spellings):
    (key,) = set(map(vessel_key, spellings))
    assert key


def test_other_vessels_stay_apart_and_a_placeholder_is_none():
    others = ["1", "10", "100", "1.5", "V1", "V10", "31E5", "3100000", "鮫丸", "鯨丸", "MARVIN"]
    assert len(set(map(vessel_key, others)) - {None}) == len(others)
    nameless = ["", "0", "0.0", "#N/A", "Unknown 2", "not recorded", "99999", "-", "6.00E+05"]
    assert set(map(vessel_key, nameless)) == {None}


def test_sums_are_admitted_just_when_a_search_finds_no_leak():
    draw = np.random.default_rng(3)
    refused = 0
    for _ in range(40):
        vessels, matrix = draw.integers(6, size=14), draw.random((9, 14)) < 0.5
        is_safe = safe_in_order(*(at := matrix.nonzero()), vessels[at[1]], np.zeros(9, bool))
        shown, owners = [], {term: {vessel} for term, vessel in enumerate(vessels)}
        for terms, admitted in zip(map(np.flatnonzero, matrix), is_safe, strict=True):
            assert admitted == (not exposed(owners, [*shown, terms]))
            shown += [terms] * admitted.item()
        refused += 9 - len(shown)
    assert 40 < refused < 300


@pytest.mark.parametrize("name", ["demo", "awkward"])
@pytest.mark.slow
def test_no_count_of_sets_or_animals_can_be_recovered(request, public, name):
    workspace = request.getfixturevalue(name)
    sets = {
        (row["trip_id"], str(row["set_number"])): row
        for row in query(workspace, "from observed_sets where exclusion_reason is null")
    }
    for program, relation, count, animals in [
        ("commercial", "observer_strata", "n", "animals"),
        ("research", "research_discards", "observed_sets", "discards"),
    ]:
        rows, sampled = public(workspace, relation), defaultdict(set)
        for row in sets.values():
            if row["program"] == program:
                sampled[row["region"], row["year"]].add(row["vessel_id"])
        for row in rows:
            row["cell"] = row["region"], int(row["year"]) if row["year"] else None
        assert not exposed(sampled, [under(sampled, *row["cell"]) for row in rows if row[count]])

        for fate, disposition in (("dead", "discarded_dead"), ("live", "discarded_alive")):
            caught = defaultdict(set)
            for row in read_csv(workspace / "feeds/observer_catch.csv"):
                haul = sets[row["trip_id"], row["set_number"]]
                if (haul["program"], row["disposition"]) == (program, disposition):
                    caught[haul["region"], haul["year"], row["species"]].add(haul["vessel_id"])
            figures = [
                {
                    cell
                    for cell in under(caught, *row["cell"])
                    if row["species"].lstrip("'") == cell[2]
                    or (row["species"] == "hammerheads" and cell[2].endswith("hammerhead"))
                }
                for row in rows
                if row["fate"] == fate and row[animals]
            ]
            assert not caught or not exposed(caught, figures)
    assert any(int(row["animals"] or 0) for row in public(workspace, "observer_strata"))


def test_the_hooks_of_sets_without_a_catch_cannot_be_recovered(awkward, public):
    zeros = defaultdict(set)
    catch = read_csv(awkward / "feeds/observer_catch.csv")
    positive = {(row["trip_id"], row["set_number"]) for row in catch if row["species"] == "=1+1"}
    for row in query(awkward, "from observed_sets where program = 'commercial'"):
        if (row["trip_id"], str(row["set_number"])) not in positive:
            zeros[row["region"], row["year"]].add(row["vessel_id"])
    rows = public(awkward, "observer_strata", species="'=1+1", fate="dead")

    def given_by(column):
        cells = [(row["region"], row["year"] and int(row["year"])) for row in rows if row[column]]
        return [under(zeros, *cell) for cell in cells]

    assert exposed(zeros, given_by("m"))
    assert not exposed(zeros, given_by("positive_effort"))
    assert all(row["positive_effort"] for row in rows if row["region"] == "combined")
    group = public(awkward, "observer_strata", species="hammerheads")
    assert {row["positive_effort"] for row in group} == {""}


def test_a_group_is_withheld_where_it_would_give_an_unlisted_member(awkward, public):
    pooled = {"fate": "dead", "region": "combined", "pooling": "pooled"}
    (group,) = public(awkward, "observer_strata", species="hammerheads", **pooled)
    (member,) = public(awkward, "observer_strata", species="scalloped_hammerhead", **pooled)
    assert (group["animals"], group["withheld"]) == ("", FEW)
    assert int(member["animals"]) > 0


def test_groups_nest_or_overlap():
    groups = {"big": "abc", "small": "ab", "one": "de", "other": "ef"}
    members = [(name, member) for name, of in groups.items() for member in of]
    members += [(name, name) for name in "acd"]
    nesting = Nesting.of(members, {*groups, "a", "c", "d"})
    assert nesting == ({"a": "small", "small": "big", "c": "big", "d": "one"}, {"other"})
    assert list(nesting.containing("a")) == ["a", "small", "big"]


def test_thin_effort_goes_with_everything_that_it_multiplies(awkward, public):
    effort = public(awkward, "fishing_effort", year=2017)
    assert {row["region"]: row["effort"] for row in effort}["atlantic"] == ""
    assert sum(row["effort"] == "" for row in effort) == 2
    cell = {"region": "atlantic", "year": 2017}
    estimates = public(awkward, "discard_estimates", **cell)
    assert any(row["rate"] for row in estimates)
    assert {row[c] for row in estimates for c in ("effort", "discards", "upper_95")} == {""}
    assert {row["ratio"] for row in public(awkward, "method_comparison", **cell)} == {""}
    assert {row["coverage"] for row in public(awkward, "observer_coverage", **cell)} == {""}
    assert {row["total_dead"] for row in public(awkward, "scenario_high", **cell)} == {""}


def test_a_total_goes_with_any_of_its_parts(awkward, public):
    cell = {"species": "scalloped_hammerhead", "region": "atlantic", "year": 2018}
    parts = public(awkward, "catch_scenarios", scenario="base", **cell)
    assert {row["basis"]: row["withheld"] for row in parts} == {"estimated": "", "observed": FEW}
    assert [row["total_dead"] for row in public(awkward, "scenario_base", **cell)] == [""]
    (effort,) = public(awkward, "fishing_effort", region="atlantic", year=2018)
    assert (effort["logbook_effort"], effort["research_effort"]) == ("", "")
    assert effort["effort"]


def test_an_interval_goes_with_the_years_own_catch_and_a_sum_with_its_fisheries(awkward, public):
    rows = public(awkward, "total_mortality", species="'=1+1", region="gulf_of_mexico", year=2016)
    assert [(bool(r["total_dead"]), r["cv"], r["upper_95"]) for r in rows] == [(True, "", "")] * 2
    parts = public(awkward, "total_mortality", species="</script><img src=x>", region="combined")
    hidden = {(row["fishery"], row["year"]) for row in parts if not row["total_dead"]}
    assert {("pelagic", "2015"), ("all", "2015")} <= hidden
    assert ("bottom_longline", "2015") not in hidden


def test_a_relation_that_the_policy_does_not_know_is_left_out(awkward, written):
    folder = written(awkward, "export --format csv --public") / "public/csv"
    assert {path.stem for path in folder.glob("*.csv")} == RESTS_ON.keys()
    assert "stratum_estimates" in (folder / "README.txt").read_text("utf-8")


@pytest.fixture(scope="module")
def release(awkward, tmp_path_factory):
    """With a pooling that the policy does not know."""
    folder = tmp_path_factory.mktemp("new-pooling")
    shutil.copy(awkward / "warehouse.duckdb", folder)
    with connect(folder / "warehouse.duckdb") as connection:
        connection.execute("update discard_estimates set pooling = 'new' where pooling = 'filled'")
    with open_release(Workspace.at(folder), public=True) as opened:
        yield opened


def test_a_column_or_pooling_that_the_policy_does_not_know_is_withheld(release):
    row = release.rows("observer_coverage")[0]
    new = release.rows("discard_estimates", pooling="new")
    assert "skipper" not in row
    assert row["skipper"] is WITHHELD
    assert {row[column] for row in new for column in ("rate", "discards", "cv")} == {WITHHELD}


def test_a_public_release_holds_the_cleared_relations_and_no_way_to_any_other(release):
    """So any format tells no more than the CSV files do."""
    held = release.connection.execute("select database, name from (show all tables)").fetchall()
    files = release.connection.execute("select path from duckdb_databases()").fetchall()
    assert set(held) == {("memory", name) for name in RESTS_ON}
    assert set(files) == {(None,)}


def test_every_relation_that_the_rules_read_is_one_that_a_refresh_stores():
    files = [path for path in Path(confidentiality.__file__).parent.iterdir() if path.is_file()]
    text = " ".join(path.read_text("utf-8") for path in files)
    read = set(re.findall(r"warehouse\.(\w+)\.(\w+)", text))
    assert len(read) > 20
    assert read <= set(quick.graph().stored_relations)


def test_a_missing_relation_stops_a_public_export(awkward, run, tmp_path):
    shutil.copy(awkward / "warehouse.duckdb", tmp_path)
    with connect(tmp_path / "warehouse.duckdb") as connection:
        connection.execute("drop table intermediate.int_mean_weights")
    error = run(None, "export --format csv --public", status=1).err
    assert "refresh --force" in error
    assert "int_mean_weights" in error
    assert not list(tmp_path.rglob("*.csv"))


def test_figures_that_name_no_vessels_are_withheld_as_such(awkward, public):
    reported = public(awkward, "catch_scenarios", basis="reported")
    assert {(row["total_dead"], row["withheld"]) for row in reported} == {("", "vessels unknown")}


def test_indices_keep_thin_years_squares_and_differences(awkward, public):
    years = defaultdict(dict)
    for row in public(awkward, "abundance_indices"):
        years[row["index_name"][:4]][row["year"]] = row["withheld"]
    withheld = [year for year, why in years["'=1+"].items() if why]
    assert "2017" in withheld
    assert len(withheld) == 2  # the scaled years sum to their number, so one more must go
    assert years["othe"] == years["'=1+"]  # another catch on the same rows is no twin
    assert all(years["twin"].values())
    assert set(years["../x"].values()) == {"vessels unknown"}
    assert [row["n"] for row in public(awkward, "index_status", index_name="'=1+1")] == [""]
    (status,) = public(awkward, "index_status", index_name="'=1+1")
    assert status["binomial_terms"]
    assert {"binomial_n", "lognormal_aic"} <= set(status["withheld_columns"].split())
    squares = public(awkward, "index_squares", index_name="'=1+1")
    assert {row["latitude"] for row in squares} == {"29", ""}


@pytest.mark.parametrize("name", ["demo", "simulated"])
def test_what_is_shown_is_unchanged_and_what_is_not_says_why(request, written, name):
    workspace = request.getfixturevalue(name)
    folder = written(workspace, "export --format parquet --public") / "public/parquet"
    keys = "fishery, species, fate, region, method, pooling, year"
    whole = query(workspace, f"from discard_estimates order by {keys}")
    path = folder / "discard_estimates.parquet"
    shown = query(workspace, f"from read_parquet(?) order by {keys}", str(path))
    for original, row in zip(whole, shown, strict=True):
        why, columns = row.pop("withheld"), (row.pop("withheld_columns") or "").split()
        assert bool(why) == bool(columns)
        assert row == {key: None if key in columns else original[key] for key in row}
    assert sum(row["discards"] is not None for row in shown) > len(shown) / 4


@pytest.mark.parametrize("command", ["report", "export --format csv", "export --format xlsx"])
@pytest.mark.slow
def test_no_vessel_trip_or_thin_figure_is_anywhere_in_a_public_file(awkward, written, command):
    secrets = re.compile(r"SECRET|BOAT_|T2015-|(?<![\w.])(?:4,?321|98,?765)\b")
    assert secrets.search(everything_in(written(awkward, command)))
    output = written(awkward, f"{command} --public")
    assert not secrets.findall(everything_in(output))
    assert {path.name for path in output.iterdir()} <= {"report.html", "public"}


def test_a_public_report_takes_the_place_of_a_confidential_one(run, tmp_path, only_indices):
    path = tmp_path / "output/report.html"
    path.parent.mkdir()
    path.write_text("SECRET")
    assert f"{path}\nPublic version" in run(only_indices, "report --public").out
    page = path.read_text("utf-8")
    assert "(public version)</title>" in page
    assert "SECRET" not in page
    run(only_indices, "report")
    assert "(not cleared for release)</title>" in path.read_text("utf-8")
    assert (tmp_path / "output/public/report-public.html").read_text("utf-8") == page
