"""Birds by number beside fish by weight, partially pooled, in each kind of output."""

import openpyxl
import pytest

import quick
from bycatch.outputs.release import open_release
from bycatch.outputs.report.methods import methods_section
from bycatch.outputs.report.mortality import mortality_section
from bycatch.outputs.report.rates import rates_section
from bycatch.outputs.report.scenarios import scenarios_section
from bycatch.workspace import Workspace
from outputs.fleets import csv
from outputs.reading import table
from outputs.ss3_reader import read_all
from support import write_files

# Each year four trips of ten are observed, and each discards 2 gannets, 30 kg of dab and a bag of
# whelks. Their baskets of crabs rise from trip to trip.
TRIPS = [(trip, 2020 + trip // 10, "OTB", "north", 5) for trip in range(20)]
OBSERVED = TRIPS[:4] + TRIPS[10:14]
FILES = {
    "bycatch.yml": "{preset: general, catch_unit: kg, pooling: partial}",
    "lookups/gears.csv": "code,fishery,effort_unit\nOTB,trawl,hours\n",
    "lookups/species.csv": "species,catch_unit\ndab,\ngannet,animals\ncrab,baskets\nwhelk,bags\n",
    "feeds/logbook.csv": csv("trip_id,year,gear,area,hours", TRIPS),
    "feeds/observer_sets.csv": csv("trip_id,year,gear,area,hours", OBSERVED),
    "feeds/observer_catch.csv": csv(
        "trip_id,species,disposition,count,weight",
        [
            (trip[0], species, "discarded_dead", *amounts)
            for baskets, trip in enumerate(OBSERVED, start=1)
            for species, *amounts in [
                ("gannet", 2, ""),
                ("dab", "", 30),
                ("crab", "", baskets),
                ("whelk", "", 1),
            ]
        ],
    ),
}


@pytest.fixture(scope="module")
def mixed(build_once):
    return build_once("mixed-units", lambda folder: quick.refresh(write_files(folder, FILES)))


def test_each_species_is_scaled_in_its_own_unit(mixed, run, tmp_path):
    write_files(tmp_path, {"bycatch.yml": "ss3: {tons_per_unit: 0.025}"})
    # That weight could be a basket's or a bag's.
    assert "No catch was written for crab and whelk" in run(mixed, "export --format ss3", 1).err
    folder = tmp_path / "output/ss3"
    files = read_all(folder)
    assert {name.split("-")[1] for name in files} == {"dab", "gannet"}
    for species, catch, unit in [("gannet", 0.02, "thousands of"), ("dab", 0.3, "metric tons")]:
        name = f"fleets-{species}-combined-base.ss"
        assert files[name] == [pytest.approx([year, 1, 1, catch, 0.01]) for year in (2020, 2021)]
        assert unit in (folder / name).read_text("utf-8")


def test_each_sheet_has_its_species_unit(mixed, written):
    book = openpyxl.load_workbook(written(mixed, "export --format xlsx") / "tables.xlsx")
    sheets = {sheet["A2"].value: sheet for sheet in book.worksheets[1:]}
    for species, unit, heading in [("Gannet", "numbers", "Animals"), ("Dab", "in kg", "kg")]:
        captions = [caption for caption in sheets if f". {species}" in caption]
        assert len(captions) > 4
        assert all(unit in caption for caption in captions)
        assert f"Observed {heading}" in table(sheets[captions[-1]])[0]


def test_the_partial_rate_is_drawn_beside_the_others_in_each_species_unit(mixed):
    with open_release(Workspace.at(mixed), public=False) as release:
        crab, dab, gannet, _ = (chart.draw.args[0][0] for chart in rates_section(release).charts)
        (latest,) = mortality_section(release).blocks
        assert "partially pooled" in scenarios_section(release).about
        assert "with annual rates" in methods_section(release).about
    assert gannet.unit.startswith("Animals per") and dab.unit.startswith("kg per")
    drawn = {series.label: [row["rate"] for row in series.rows] for series in crab.series}
    annual, pooled = drawn["Annual rate and 95% bounds"], drawn["Pooled rate"]
    assert annual[0] < drawn["Partially pooled rate"][0] < pooled[0]
    units = {row["species"].text: row["unit"] for row in latest.rows}
    assert units == {"Crab": "baskets", "Dab": "kg", "Gannet": "animals", "Whelk": "bags"}
