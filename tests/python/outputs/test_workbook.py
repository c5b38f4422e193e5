"""The workbook, read back and compared with the printed tables of SEDAR77-DW37."""

import math

import openpyxl
import pytest

from bycatch.outputs.tables.table import rounded
from outputs.reading import table
from support import published, query

REGIONS = {"combined": "all regions", "atlantic": "Atlantic", "gulf_of_mexico": "Gulf of Mexico"}
DW37 = {
    "n": "Observed Sets",
    "m": "Positive Sets",
    "observed_effort": "Observed Hooks",
    "positive_effort": "Positive Hooks",
    "animals": "Observed Animals",
    "rate": "Mean CPUE (Per 1,000 Hooks)",
    "standard_error": "Standard Deviation",
    "cv": "CV",
    "year": "Logbook Year",
    "effort": "Logbook Hooks",
    "discards": "Estimated Discards",
    "upper_95": "Upper 95% CI",
    "lower_95": "Lower 95% CI",
}


def open_book(written, workspace, flag=""):
    (path,) = written(workspace, f"export --format xlsx {flag}".strip()).rglob("*.xlsx")
    return openpyxl.load_workbook(path)


@pytest.fixture(scope="module")
def book(demo, written):
    return open_book(written, demo)


def sheet_for(book, paper):
    subject = (
        f"{paper['species'].replace('_', ' ').capitalize()}, {paper['fate']} discards, "
        f"bottom longline fishery, {REGIONS[paper['region']]}:"
    )
    letter = paper["table"].lstrip("0123456789")
    (sheet,) = (
        sheet
        for sheet in book
        if subject in sheet["A2"].value and sheet.title.startswith("Table")
        if sheet.title.split()[1].lstrip("0123456789") == letter
    )
    return sheet


def test_the_a_and_b_tables_are_those_of_the_paper(book):
    tables, differences = {}, []
    for paper in published("dw37_estimates"):
        if paper["table"] not in tables:
            tables[paper["table"]] = table(sheet_for(book, paper))
        (ours,) = (r for r in tables[paper["table"]] if r["Logbook Year"] == int(paper["year"]))
        assert list(ours) == ["Observed Year", *DW37.values()]
        assert ours["Observed Year"] == (
            "2005-2019" if "b" in paper["table"] else int(paper["year"])
        )
        for column, heading in DW37.items():
            printed = float(paper[column]) if paper[column] else None
            if ours[heading] != printed:
                differences.append((paper["table"], column, ours[heading], printed))
    assert len(tables) == 16
    # The paper's shorter series rounds one CV of 0.345000 the other way, and four bounds by 1.
    assert {d for d in differences if d[1] == "cv"} == {("7b", "cv", 0.34, 0.35)}
    others = [d for d in differences if d[1] != "cv"]
    assert [(column[-2:], abs(a - b)) for _, column, a, b in others] == [("95", 1)] * 4


def test_the_research_tables_are_those_of_the_paper(book):
    for paper in published("dw37_research"):
        # The paper has 108 combined sets in 2018, but 57 + 49 by region.
        contradicted = (paper["region"], paper["year"]) == ("combined", "2018")
        assert {
            "Year": int(paper["year"]),
            "Number Observed Sets": 106 if contradicted else int(paper["observed_sets"]),
            f"Total {paper['fate'].title()} Discards": int(paper["discards"]),
        } in table(sheet_for(book, paper))


@pytest.mark.parametrize("scenario", ["low", "base", "high"])
def test_scenarios_are_the_warehouses(book, demo, scenario):
    sql = f"""from scenario_{scenario} where species = 'scalloped_hammerhead'
              order by region <> 'combined', region, year"""
    assert [
        (r["Year"], r[f"Total Dead, {scenario.title()}"]) for r in table(book["Scenarios 2"])
    ] == [(row["year"], math.floor(row["total_dead"] + 0.5)) for row in query(demo, sql)]


def test_the_totals_lead_beside_the_low_and_high_scenarios(book, demo):
    assert book.sheetnames[1:4] == ["Total 1", "Total 2", "Scenarios 1"]
    sql = """select total_mortality.*, high.total_dead as high from total_mortality
             join scenario_high as high using (species, region, year)
             where (species, region, fishery) = ('great_hammerhead', 'combined', 'all')
             order by year"""
    rows, sheet = query(demo, sql), table(book["Total 1"])
    for heading, key in {"Upper 95%": "upper_95", "High Scenario": "high"}.items():
        expected = [row[key] and math.floor(row[key] + 0.5) for row in rows]
        assert [row[heading] for row in sheet[: len(rows)]] == expected


def test_every_sheet_is_marked_listed_and_fits_the_page(book):
    links = [cell.value for cell in book["Contents"]["A"] if cell.hyperlink]
    assert links == book.sheetnames[1:]
    for sheet in book:
        top = " ".join(cell.value or "" for cell in sheet["A"][:3])
        assert "Not cleared for release" in top
        assert "Reconstructed" in top
        assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_an_index_is_laid_out_as_table_7_of_dw25(only_indices, written):
    book = open_book(written, only_indices)
    (sheet,) = (sheet for sheet in book if "=1+1" in sheet["A2"].value)
    expected = query(
        only_indices,
        """select year as "Survey Year", frequency as Frequency, n as N, index as "DL Index",
               scaled_index as "Scaled Index", cv as CV, lower_95 as LCL, upper_95 as UCL
           from abundance_indices where index_name = '=1+1' order by year""",
    )
    assert table(sheet) == [pytest.approx(row, abs=5e-6) for row in expected]
    assert table(sheet)[-1]["DL Index"] is None
    assert not [name for name in book.sheetnames if name.startswith(("Table", "Scenarios"))]


def test_no_text_becomes_a_formula_and_an_unknown_total_is_empty(awkward, written):
    book = open_book(written, awkward)
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells} == {"s", "n"}
    assert any(str(cell.value).startswith("=1+1") for cell in cells)
    (bull,) = (s for s in book if s.title.startswith("Scenarios") and "Bull" in s["A2"].value)
    gulf = [row for row in table(bull) if row["Region"] == "Gulf of Mexico"]
    assert {(row["Dead Discards"], row["Total Dead, Base"]) for row in gulf} == {(0, None)}


def test_the_public_workbook_marks_what_it_withholds_and_says_why(awkward, written):
    book = open_book(written, awkward, "--public")
    paper = {"species": "scalloped_hammerhead", "fate": "dead", "region": "gulf_of_mexico"}
    sheet = sheet_for(book, paper | {"table": "1a"})
    (row,) = (row for row in table(sheet) if row["Observed Year"] == 2016)
    assert {heading for heading, value in row.items() if value != "W"} == {
        "Observed Year",
        "Logbook Year",
        "Logbook Hooks",
    }
    assert "fewer than three vessels" in sheet.cell(sheet.max_row, 1).value
    assert sheet["A1"].value.startswith("Public version")


def test_halves_round_up():
    assert [rounded(0.5), rounded(2.5), rounded(1.005, 2), rounded(1e30)] == [1, 3, 1.01, 1e30]
