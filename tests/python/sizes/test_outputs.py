"""The report, the workbook and the Stock Synthesis files of the fishery in measured.py."""

import io
import math
import shutil

import openpyxl
import pytest

from bycatch.outputs.release import open_release
from bycatch.outputs.report import plotting
from bycatch.outputs.report.sizes import sizes_section
from bycatch.outputs.ss3.discards import discard_blocks
from bycatch.outputs.ss3.export import write_blocks
from bycatch.outputs.ss3.lengths import length_blocks
from bycatch.outputs.ss3.measure import Measure
from bycatch.outputs.workbook.book import write_workbook
from bycatch.settings.ss3 import StockSynthesisSettings
from bycatch.workspace import Workspace
from outputs.reading import table
from outputs.ss3_reader import read_all
from support import query


@pytest.fixture(scope="module")
def release(by_hand, tmp_path_factory):
    folder = tmp_path_factory.mktemp("outputs")
    shutil.copy(by_hand / "warehouse.duckdb", folder)
    with open_release(Workspace.at(folder), public=False) as opened:
        yield opened


def export(release, sexes=1):
    folder = write_blocks(release, StockSynthesisSettings(fleets={"trawl": 4}, sexes=sexes)).folder
    return read_all(folder, sexes), lambda name: (folder / name).read_text("utf-8")


def test_discards_are_live_plus_dead_in_each_species_unit(release, by_hand):
    """The north's 200 estimated cod are 180 dead and 20 live, and the research trip counted 7."""
    files, text = export(release)
    sql = """select discards_log_se as error from total_mortality
             where (species, region, fishery) = ('cod', 'north', 'trawl') order by year"""
    first, second = (row["error"] for row in query(by_hand, sql))
    fleets, rows = files["discards-cod-north.ss"]
    assert fleets == {4: [3, -2]}
    assert [*rows[0], *rows[1]] == pytest.approx(
        [2020, 7, 4, 0.207, first, 2021, 7, 4, 0.04, second], rel=1e-5
    )
    fleets, (row,) = files["discards-dab-north.ss"]
    assert (fleets, row[:4]) == ({4: [1, -2]}, [2020, 7, 4, 0.15])
    assert "Left out, fleet 4 in 2021: no discards" in text("discards-dab-north.ss")
    assert "discards-sole-north.ss" not in files
    assert "landings alone" in text("discards-cod-north.ss")
    assert "do not use a discards- file" in text("fleets-cod-north-base.ss")


def test_a_row_of_lengths_is_as_wide_as_the_models_sexes(release):
    size = 0.625 / (1 / 16 + 9 / 16 + 1 / 144 + 1 / 16 + 1 / 36 + 1 / 4)
    files, text = export(release)
    bins, (row,) = files["lengths-cod-north.ss"]
    assert bins == [10, 20, 30, 40, 50]
    assert row == pytest.approx([2020, 7, 4, 0, 1, size, 0, 0.25, 0.25, 0.5, 0])
    assert "change the partition" in text("lengths-cod-north.ss")
    assert "lengths-cod-west.ss" not in files
    warning = "No block of lengths for cod, west: the composition is borrowed"
    assert any(text.startswith(warning) for text in write_blocks(release).warnings)
    assert files["lengths-hake-north.ss"][1][0][5] == 1  # its one trip
    assert files["lengths-ling-north.ss"][0] == [50.1, 50.2, 50.3, 50.4]

    sexed, unsexed = export(release, sexes=2)[0]["lengths-cod-north.ss"][1]
    assert sexed == pytest.approx([2020, 7, 4, 3, 1, size / 2, 0, 0.5, 0, 0, 0, 0, 0, 0.5, 0, 0])
    assert unsexed == pytest.approx([2020, 7, 4, 0, 1, size / 2, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0])


def test_lengths_whose_bins_are_withheld_are_left_out_with_a_warning(by_hand, tmp_path):
    shutil.copy(by_hand / "warehouse.duckdb", tmp_path)
    with open_release(Workspace.at(tmp_path), public=True) as public:
        warnings = write_blocks(public).warnings
    assert "No block of lengths for hake, north: the length bins are withheld." in warnings
    assert not list(tmp_path.rglob("lengths-hake*"))


class Rows:
    """A release of just these rows."""

    def __init__(self, **relations):
        self._relations = relations

    def rows(self, relation, **_):
        key = {"species": "cod", "region": "north", "year": 2020}
        return [key | row for row in self._relations.get(relation, [])]


def test_fisheries_that_share_a_fleet_have_one_row():
    size = {"bins_from": 1, "bins_to": 2, "bins_by": 1, "length_unit": "cm", "trips_measured": 9}
    parts = [("a", 300, 0.4, 1, 900), ("b", 100, 0.9, 2, 10)]
    rows = [
        {"fishery": name, "total_discards": n, "discards_log_se": error, "animals": n, **size}
        | {"length": length, "sex": "male", "n_effective": 90, "animals_measured": measured}
        | {"share_borrowed": error}
        for name, n, error, length, measured in parts
    ]
    release = Rows(total_mortality=rows, discard_sizes=rows, discard_lengths=rows)
    (discards,) = discard_blocks(release, {"cod": Measure.of("animals", None)}, {"a": 2, "b": 2})
    assert discards.rows[-1] == f"2020 7 2 0.4 {math.hypot(120, 90) / 400}"
    (lengths,) = length_blocks(release, {"a": 2, "b": 2, "c": 2, "d": 3}, 1)
    borrowed, absent = (text for text in lengths.comments if text.startswith("Take care"))
    assert "fleet 2 in 2020: most discards of b take" in borrowed and "c has no lengths" in absent
    assert lengths.rows == [f"2020 7 2 0 1 {1 / (0.75**2 / 90 + 0.25**2 / 10):.8g} 0.75 0.25"]


def test_the_workbook_has_the_three_tables(release):
    book = openpyxl.load_workbook(io.BytesIO(write_workbook(release).read_bytes()), read_only=True)
    sizes, lengths, fractions = (
        table(sheet)
        for sheet in book
        if sheet.title.startswith(("Sizes", "Lengths", "Fractions")) and "Cod:" in sheet["A2"].value
    )
    wanted = ("Region", "Number", "Mean Length (cm)", "Trips Measured", "Borrowed (%)")
    assert [sizes[0][heading] for heading in wanted] == ["All regions", 500, 53.8, 3, 20]
    assert [list(row.values())[3:] for row in lengths if row["Region"] == "North"] == [
        ["female", 0, 50, 0, 0, 0],
        ["male", 0, 0, 50, 0, 0],
        ["unknown", 0, 0, 0, 100, 0],
    ]
    assert fractions[0]["Fraction Discarded"] == 0.625


def test_the_picture_has_each_bins_share_the_mean_and_the_fraction(release):
    parts = {part.name: part for part in sizes_section(release).parts}
    assert "sole" not in parts  # none was discarded
    with plotting.report_style():
        lengths, fractions = parts["cod"].blocks[0].draw().axes
    boxes = [box for patch in lengths.patches for box in patch.get_path().to_polygons()]
    widths = {round(box[:, 1].min()): box[:, 0].max() - box[:, 0].min() for box in boxes}
    shares = {length: width / sum(widths.values()) for length, width in widths.items()}
    assert shares == pytest.approx({20: 0.125, 30: 0.125, 40: 0.25, 50: 0.5})
    assert lengths.lines[0].get_xydata().tolist() == [[2020, 53.75]]
    assert fractions.lines[0].get_xydata().tolist() == [[2020, 0.625], [2021, 1]]
    assert [text.get_text() for text in lengths.texts][2:] == ["Measured", "6", "Trips", "3"]
