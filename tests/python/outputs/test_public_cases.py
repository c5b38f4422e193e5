"""Small workspaces whose public figures could give a withheld one away."""

import pytest

import quick
from bycatch.outputs.release import WITHHELD, open_release
from bycatch.outputs.ss3.export import write_blocks
from bycatch.workspace import Workspace
from outputs import twins
from support import case, write_files

pytestmark = pytest.mark.slow


def test_no_interval_of_a_pooled_series_is_shown_beside_a_withheld_year(tmp_path):
    """Each weighs how years differ, and together they fix one vessel's 7 sharks in 2021."""
    quick.refresh(case("public-interval-gives-catch", tmp_path))
    with open_release(Workspace.at(tmp_path), public=True) as release:
        totals = release.rows("total_mortality")
        years = release.rows("observer_strata", "year", fate="dead", region="combined")
    assert [row["animals"] for row in years] == [WITHHELD, 28, 20, WITHHELD, 24, 31, 127]
    assert {row["year"] for row in totals} == set(range(2018, 2024))
    for row in totals:
        assert row["total_dead"] > 0
        shown = {column for column, value in row.items() if isinstance(value, float)}
        assert shown == {"total_dead", "total_discards"}
        assert row["cv"] is row["upper_95"] is WITHHELD


def test_a_fleet_with_many_vessels_in_every_cell_has_every_estimate_published(tmp_path):
    fleet = twins.fleet("one_measured", 0)
    trips = fleet.others[twins.Cell("north", 2019, 2)]
    cells = [cell for cell in fleet.lots if cell.year != twins.UNOBSERVED]
    fleet = fleet._replace(others=dict.fromkeys(cells, trips), lots=dict.fromkeys(cells, ""))
    settings = f"preset: general\nobserver_effects: false\n{twins.STRATA}"
    quick.refresh(write_files(tmp_path, twins.files({"many": fleet}, settings, "unit: cm")))
    with open_release(Workspace.at(tmp_path), public=True) as release:
        rows = {name: release.rows(name) for name in release.relations}
        written = write_blocks(release)
    every = [row for of_relation in rows.values() for row in of_relation]
    gone = {(row.get("species"), key) for row in every for key in row if row[key] is WITHHELD}
    assert gone == {(None, "sha256"), ("ac", "positive_effort")}  # which no fleet has shown
    assert all(row["upper_95"] > row["total_dead"] > 0 for row in rows["total_mortality"])
    kinds = {path.name.split("-")[0] for path in written.folder.glob("*.ss")}
    assert kinds >= {"catch", "discards", "lengths"}
    assert (written.warnings, written.refusal) == ([], None)


def test_bins_from_the_data_do_not_tell_how_long_one_vessels_animals_were(tmp_path):
    """It alone measured in its region and year, and found 95 and 110 cm. No other passes 80."""
    fleet = twins.fleet("one_measured", 0)
    fleet = fleet._replace(lots=dict.fromkeys(fleet.lots, "") | {fleet.thin: "y"})
    fleet = fleet._replace(others={c: of for c, of in fleet.others.items() if c.year < 2018})
    files = twins.files({"one": fleet}, "", f"species: {{ac: {{{twins.BINS}}}}}")
    quick.refresh(write_files(tmp_path, files))
    with open_release(Workspace.at(tmp_path), public=True) as release:
        chosen, given = release.rows("discard_sizes", year=2017, region="north")
        classes = release.rows("discard_lengths", species="a")
    assert (chosen["bins_to"], given["bins_to"]) == (WITHHELD, 100)
    assert "set lengths.bins" in chosen["withheld"]
    assert 20 < chosen["mean_length"] < 80
    assert {row["length"] for row in classes} == {WITHHELD}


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
