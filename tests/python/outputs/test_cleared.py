"""Public effort and reports: those that are marked as already in print, and counts of trips."""

import pytest

import quick
from bycatch.outputs.release import WITHHELD, grouped, open_release
from bycatch.workspace import Workspace
from outputs.fleets import AREAS, Set, files
from support import query, write_files

EFFORT = """
    fishery,region,year,effort,cleared
    one,combined,2015,9000,yes
    one,combined,2016,9000,
    one,atlantic,2017,5000,yes
    one,atlantic,2018,5000,yes
    one,combined,2019,9000,yes
    one,atlantic,2020,5000,no
    """
REPORTS = """
    fishery,species,region,year,dead_discards,cleared
    pelagic,a,atlantic,2015,10,yes
    pelagic,a,gulf_of_mexico,2015,20,yes
    pelagic,b,atlantic,2015,40,no
    pelagic,c,atlantic,2015,1,no
    pelagic,c,combined,2015,7,yes
    """


@pytest.fixture(scope="module")
def release(build_once):
    """Four vessels fish 4,000 hooks in each region and year, but one in the Gulf in 2018-2019."""
    rows = [
        (vessel, region, year, program, 500, {})
        for year in range(2015, 2021)
        for region in AREAS
        for vessel in ([1] if region != "atlantic" and year in (2018, 2019) else [1, 2, 3, 4])
        for program in ("commercial", "unobserved")
    ]
    pots = [
        (vessel, "atlantic", year, "unobserved" if trip or year == 2020 else "commercial", 1, {})
        for year, vessels, trips in [(2019, 4, 3), (2020, 1, 7), (2021, 4, 4)]
        for vessel in range(1, vessels + 1)
        for trip in range(trips)
    ]
    fleets = {
        name: [Set(number, *row) for number, row in enumerate(of)]
        for name, of in {"one": rows, "pots": pots}.items()
    }
    made = files(fleets, in_trips=["pots"]) | {
        "feeds/annual_effort.csv": EFFORT,
        "feeds/reported_discards.csv": REPORTS,
    }
    folder = build_once("cleared", lambda to: quick.refresh(write_files(to, made)))
    with open_release(Workspace.at(folder), public=True) as opened:
        yield opened


@pytest.mark.parametrize(
    ("year", "atlantic", "combined", "gulf"),
    [
        (2015, 4000, 9000, 4000),
        (2016, 4000, WITHHELD, 4000),
        (2017, 5000, 9000, 4000),
        (2018, 5000, WITHHELD, WITHHELD),  # a public figure is no shield for the one vessel
        (2019, WITHHELD, 9000, WITHHELD),  # nor can it be withheld to hide it
        (2020, WITHHELD, WITHHELD, 4000),
    ],
)
def test_cleared_effort_is_shown_and_gives_no_other_away(release, year, atlantic, combined, gulf):
    rows = release.rows("fishing_effort", fishery="one", year=year)
    assert [row["effort"] for row in rows] == [atlantic, combined, gulf]
    assert all(r["logbook_effort"] is WITHHELD for r in rows if r["effort_source"] != "logbook")


def test_the_kept_trips_are_withheld_where_they_are_the_sum_of_the_efforts(release):
    """35 less 12 and 16 would be one vessel's 7."""
    efforts = release.rows("fishing_effort", fishery="pots", region="combined")
    assert [row["effort"] for row in efforts] == [12, WITHHELD, 16]
    assert [row["trips"] for row in release.rows("logbook_summary", fishery="pots")] == [WITHHELD]


def test_a_reported_part_is_shown_if_all_that_it_adds_up_is_cleared(release):
    parts = grouped(release.rows("catch_scenarios", scenario="base", basis="reported"), "species")
    shown = {name: [row["total_dead"] for row in rows] for name, rows in parts.items()}
    assert shown["a"] == [10, 30, 20]
    assert shown["ab"] == [WITHHELD, WITHHELD, 20]
    assert shown["c"] == [WITHHELD, 7]


def test_the_demos_printed_effort_gives_public_totals(demo, written):
    folder = written(demo, "export --format parquet --public") / "public/parquet"
    efforts = query(demo, "from read_parquet(?)", str(folder / "fishing_effort.parquet"))
    assert {row["effort"] is None for row in efforts} == {False}
    sql = """select year from read_parquet(?) where total_dead is null
             and species = 'scalloped_hammerhead' and region = 'combined' order by year"""
    hidden = [row["year"] for row in query(demo, sql, str(folder / "scenario_base.parquet"))]
    assert hidden == [2008, 2014]  # in which one or two research vessels took the dead ones
