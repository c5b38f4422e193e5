"""Birds by number beside fish by weight, in the workbook and the Stock Synthesis files."""

import openpyxl
import pytest

import quick
from outputs.fleets import csv
from outputs.reading import table
from outputs.ss3_reader import read_all
from support import write_files

# Four trips of ten are observed, and each discards 2 gannets, 30 kg of dab, and crabs and whelks.
FILES = {
    "bycatch.yml": "{preset: general, catch_unit: kg}",
    "lookups/gears.csv": "code,fishery,effort_unit\nOTB,trawl,hours\n",
    "lookups/species.csv": "species,catch_unit\ndab,\ngannet,animals\ncrab,baskets\nwhelk,bags\n",
    "feeds/logbook.csv": csv(
        "trip_id,year,gear,area,hours", [(trip, 2020, "OTB", "north", 5) for trip in range(10)]
    ),
    "feeds/observer_sets.csv": csv(
        "trip_id,year,gear,area,hours", [(trip, 2020, "OTB", "north", 5) for trip in range(4)]
    ),
    "feeds/observer_catch.csv": csv(
        "trip_id,species,disposition,count,weight",
        [
            (trip, species, "discarded_dead", *amounts)
            for trip in range(4)
            for species, *amounts in [
                ("gannet", 2, ""),
                ("dab", "", 30),
                ("crab", "", 1),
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
        assert files[name] == [pytest.approx([2020, 1, 1, catch, 0.01])]
        assert unit in (folder / name).read_text("utf-8")


def test_each_sheet_has_its_species_unit(mixed, written):
    book = openpyxl.load_workbook(written(mixed, "export --format xlsx") / "tables.xlsx")
    sheets = {sheet["A2"].value: sheet for sheet in book.worksheets[1:]}
    for species, unit, heading in [("Gannet", "numbers", "Animals"), ("Dab", "in kg", "kg")]:
        captions = [caption for caption in sheets if f". {species}" in caption]
        assert len(captions) > 4
        assert all(unit in caption for caption in captions)
        assert f"Observed {heading}" in table(sheets[captions[-1]])[0]
