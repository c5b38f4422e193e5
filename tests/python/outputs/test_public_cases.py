"""Small workspaces whose public figures could give a withheld one away."""

import pytest

import quick
from bycatch.outputs.release import WITHHELD, open_release
from bycatch.workspace import Workspace
from support import ROOT, copy_workspace, write_files


def refreshed(name, folder):
    quick.refresh(copy_workspace(ROOT / "tests/python/cases" / name, folder))
    return open_release(Workspace.at(folder), public=True)


@pytest.mark.slow
def test_no_interval_of_a_pooled_series_is_shown_beside_a_withheld_year(tmp_path):
    """Each weighs how years differ, and together they fix one vessel's 7 sharks in 2021."""
    with refreshed("public-interval-gives-catch", tmp_path) as release:
        totals = release.rows("total_mortality")
        years = release.rows("observer_strata", "year", fate="dead", region="combined")
    assert [row["animals"] for row in years] == [WITHHELD, 28, 20, WITHHELD, 24, 31, 127]
    assert {row["year"] for row in totals} == set(range(2018, 2024))
    for row in totals:
        assert row["total_dead"] > 0
        shown = {column for column, value in row.items() if isinstance(value, float)}
        assert shown == {"total_dead", "total_discards"}
        assert row["cv"] is row["upper_95"] is WITHHELD


def test_the_kept_trips_are_withheld_where_they_are_the_sum_of_the_efforts(tmp_path):
    """35 less 12 and 16 would be one vessel's 7."""
    with refreshed("public-effort-in-trips", tmp_path) as release:
        efforts = release.rows("fishing_effort", region="combined")
        assert [row["effort"] for row in efforts] == [12, WITHHELD, 16]
        assert [row["trips"] for row in release.rows("logbook_summary")] == [WITHHELD]


@pytest.mark.slow
def test_a_split_trip_counts_its_vessel_in_each_region(tmp_path):
    """V3 is the third vessel of both regions in 2019. In 2020 it is alone in the south."""
    rows = [
        *(f"A{n},V{n},2019-06-01,T,north,10" for n in (1, 2, 3)),
        *(f"A{n},V{n},2019-06-01,T,south,20" for n in (3, 4, 5)),
        *(f"B{n},V{n},2020-06-01,T,north,30" for n in (1, 2, 3)),
        "B3,V3,2020-06-01,T,south,7",
    ]
    files = {
        "bycatch.yml": "preset: general\nfeeds: {logbook: {effort: per_row}}",
        "lookups/gears.csv": "code,fishery,effort_unit\nT,trawl,hours",
        "feeds/logbook.csv": "\n".join(["trip_id,vessel_id,land_date,gear,area,hours", *rows]),
        "feeds/observer_sets.csv": "trip_id,set_number,vessel_id,set_date,gear,area,hours\n"
        "A1,1,V1,2019-06-01,T,north,2",
        "feeds/observer_catch.csv": "trip_id,set_number,species,disposition,count\n"
        "A1,1,dab,discarded_dead,1",
    }
    quick.refresh(write_files(tmp_path, files))
    with open_release(Workspace.at(tmp_path), public=True) as release:
        efforts = [row["effort"] for row in release.rows("fishing_effort", "year, region")]
    assert efforts == pytest.approx([90, 30, 60, 97, WITHHELD, WITHHELD])
