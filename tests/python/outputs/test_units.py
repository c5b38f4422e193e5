"""A trawl fleet whose discards are a few grams, given in tonnes, against kept tonnes."""

import re
from itertools import product

import openpyxl
import pytest

import quick
from bycatch.outputs.release import open_release
from bycatch.outputs.report import plotting
from bycatch.outputs.report.strata import strata_section
from bycatch.outputs.ss3.export import write_blocks
from bycatch.outputs.ss3.measure import Measure
from bycatch.outputs.tables.table import amount
from bycatch.workspace import Workspace
from outputs.fleets import csv
from outputs.reading import everything_in, table
from outputs.ss3_reader import catches
from support import write_files

SETTINGS = """
    catch_unit: t
    method: ratio
    pooling: stratified
    expand: unobserved
    strata: {by: [mesh], min_trips: 3, ladder: [{year: 1}]}
    fisheries: {trawl: {outlier_percentile: 100}}
    """


@pytest.fixture(scope="module")
def trawl(build_once):
    """Each trip keeps 0.2 t, and its one observed haul keeps 0.05 t and discards 0.0004 t.

    So a year's 8 trips discard 0.0128 t. Mesh 120 is not observed in 2019, and borrows.
    """
    trips = [(f"{y}-{m}-{v}", v, y, m) for y, m, v in product((2018, 2019), (80, 120), "ABCD")]
    seen = [trip for trip in trips if trip[2:] != (2019, 120)]
    files = {
        "bycatch.yml": SETTINGS,
        "lookups/species.csv": "species,is_shark\nplaice,no\n",
        "lookups/gears.csv": "code,fishery,effort_unit,rate_per\nOTB,trawl,kept_t,1\n",
        "feeds/logbook.csv": csv(
            "trip_id,vessel_id,year,mesh,gear,area,days_away,sets,kept_t",
            [(*trip, "OTB", 5, 2, 4, 0.2) for trip in trips],
        ),
        "feeds/observer_sets.csv": csv(
            "trip_id,vessel_id,year,mesh,gear,area,program,kept_t",
            [(*trip, "OTB", 5, "commercial", 0.05) for trip in seen],
        ),
        "feeds/observer_catch.csv": csv(
            "trip_id,species,disposition,weight",
            [(trip[0], "plaice", "discarded_dead", 0.0004) for trip in seen],
        ),
        "feeds/post_release_mortality.csv": "species,fishery,rate\nplaice,trawl,0.5\n",
    }
    return build_once("tonnes", lambda folder: quick.refresh(write_files(folder, files)))


@pytest.mark.parametrize("command", ["report", "export --format xlsx", "export --format ss3"])
def test_no_output_speaks_of_animals_hooks_or_sharks(trawl, written, command):
    text = everything_in(written(trawl, command))
    assert re.findall(r"(?i).{0,30}(?:animal|hook|shark|thousand|numbers of).{0,30}", text) == []
    assert "0.0128" in text


def test_the_reports_axes_have_the_units(trawl, written):
    text = everything_in(written(trawl, "report"))
    for label in ("Total dead (t)", "Discards (t)", "t per kept t", "Effort (kept t)"):
        assert label in text
    assert "outlying effort is above 0.2 kept t a trip" in text


def test_the_workbook_keeps_small_weights(trawl, written):
    book = openpyxl.load_workbook(written(trawl, "export --format xlsx") / "tables.xlsx")
    assert {row["Total Dead"] for row in table(book["Total 1"])} == {0.0128}
    assert book["Total 1"]["C5"].number_format == "#,##0.0000"
    first = table(book["Table 1d"])[0]
    wanted = ("Observed t", "Mean CPUE (t per kept t)", "Logbook Effort (kept t)")
    assert [first[heading] for heading in wanted] == [0.0032, 0.008, 1.6]


def test_small_and_large_figures_keep_their_size():
    assert list(map(amount("", "", "kg").text, [0, 0.000123456, 0.9996, 12.34, 12345.6])) == [
        "0",
        "0.000123",
        "1.000",
        "12.3",
        "12,346",
    ]
    assert amount("", "", "animals").text(0.4) == "0"


@pytest.mark.parametrize(("unit", "tons"), [("kg", 1), ("LB", 0.45359237), ("t", 1000)])
def test_a_thousand_of_a_unit_in_metric_tons(unit, tons):
    assert 1000 * Measure.of(unit, None).factor == pytest.approx(tons, rel=1e-12)


def test_another_unit_needs_its_weight(trawl, run, tmp_path):
    run(trawl, "export --format ss3")
    with open_release(Workspace.at(tmp_path), public=False) as release:
        release.catch_units["plaice"] = "baskets"
        assert "ss3: {tons_per_unit" in write_blocks(release).refusal
        assert not list(tmp_path.rglob("*.ss"))
        release.settings["ss3"] = {"tons_per_unit": 0.025}
        rows = catches(write_blocks(release).folder / "fleets-plaice-combined-base.ss")
    assert [row[3] for row in rows] == pytest.approx([0.00032] * 2)


def test_the_grid_shows_each_cells_rung_and_no_public_output_does(trawl):
    with open_release(Workspace.at(trawl), public=False) as release:
        (part,) = strata_section(release).parts
    chart, rungs, borrowed, _ = part.blocks
    with plotting.report_style():
        (axes,) = chart.draw().axes
    names = [text.get_text() for text in axes.get_yticklabels()]
    assert names == ["Gulf of Mexico, mesh 80", "Gulf of Mexico, mesh 120"]
    own, climbed = (patch.get_path().vertices for patch in axes.patches)
    assert (len(own), len(climbed)) == (15, 5)  # five corners close a box
    assert climbed[:4].mean(axis=0) == pytest.approx([2019, 1])
    assert [row["percent"] for row in rungs.rows] == pytest.approx([75, 25])
    assert borrowed.rows[0]["borrowed"] == pytest.approx(25)
    with open_release(Workspace.at(trawl), public=True) as release:
        assert not strata_section(release).parts
