"""What the report holds, and that a browser shows it."""

import base64
import math
import re
import shutil
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import sync_playwright

from bycatch.outputs.release import WITHHELD, open_release
from bycatch.outputs.report import plotting
from bycatch.outputs.report.page import sections_of
from bycatch.outputs.report.year_charts import Panel, Series, draw_years, year_chart
from bycatch.outputs.tables.scenarios import explain_gaps
from bycatch.workspace import Workspace
from support import published, query

DISCARDS = ["mortality", "total", "effort", "coverage", "rates", "methods", "planning"]


def sections(workspace):
    with open_release(Workspace.at(workspace), public=False) as release:
        return {section.name: section for section in sections_of(release)}


@pytest.fixture(autouse=True)
def styled():
    """Figures are drawn on again, so one that a test makes must have the report's style."""
    with plotting.report_style():
        yield


@pytest.fixture(scope="module")
def of_demo(demo):
    return sections(demo)


def test_sections_without_data_are_left_out(of_demo, only_indices, awkward, written):
    def names(command):
        page = (written(awkward, command) / "report.html").read_text("utf-8")
        return re.findall('<section id="(.*?)">', page)

    assert list(of_demo) == [*DISCARDS, "quality", "sources"]
    assert list(sections(only_indices)) == ["indices", "quality", "sources"]
    assert names("report") == [*DISCARDS, "indices", "changes", "quality", "sources"]
    assert names("report --public") == [*DISCARDS[:-1], "indices", "quality", "withheld", "sources"]


def test_the_first_chart_draws_the_scenarios_and_their_parts(of_demo, demo):
    def totals(scenario):
        sql = f"""select year, total_dead from scenario_{scenario}
                  where species = 'great_hammerhead' and region = 'combined' order by year"""
        return [tuple(row.values()) for row in query(demo, sql)]

    line, _, _, bars, _, _ = of_demo["total"].charts[0].draw().axes
    assert list(map(tuple, line.lines[0].get_xydata())) == totals("base")
    band = set(map(tuple, line.collections[0].get_paths()[0].vertices))
    assert band == {*totals("low"), *totals("high")}
    corners = np.concatenate([patch.get_path().vertices for patch in bars.patches])
    for year, total in totals("base")[1:]:
        assert corners[abs(corners[:, 0] - year) < 0.5, 1].max() == pytest.approx(total)


def test_the_total_leads_with_its_interval_and_its_sources(of_demo, demo):
    sql = """from total_mortality where (species, region, fishery) = (?, 'combined', 'all')
             and upper_95 is not null order by year"""
    rows = query(demo, sql, "great_hammerhead")
    (high,) = query(
        demo, "from scenario_high where year = 2019 order by species, region limit 1 offset 1"
    )
    first = of_demo["mortality"].blocks[0].rows[0]
    assert (first["upper_95"], first["high"]) == (rows[-1]["upper_95"], high["total_dead"])
    total, _, _, shares, _, _ = of_demo["mortality"].charts[0].draw().axes
    band = set(map(tuple, total.collections[0].get_paths()[0].vertices))
    assert band == {(row["year"], row[bound]) for row in rows for bound in ("lower_95", "upper_95")}
    sampling = shares.patches[0].get_path().vertices
    assert sampling[abs(sampling[:, 0] - 2019) < 0.5, 1].max() == 100 * rows[-1]["sampling_share"]


def test_rates_are_drawn_with_the_bounds_of_a_rate(of_demo):
    (paper,) = (
        row for row in published("dw37_estimates") if (row["table"], row["year"]) == ("1a", "2018")
    )
    axes = of_demo["rates"].charts[0].draw().axes[0]
    whisker, point = ([y for x, y in line.get_xydata() if x == 2018] for line in axes.lines[:2])
    per_1000 = [
        1000 * int(paper[bound]) / int(paper["effort"]) for bound in ("lower_95", "upper_95")
    ]
    assert whisker[:2] == pytest.approx(per_1000, rel=0.01)  # the paper prints whole animals
    assert point == [pytest.approx(float(paper["rate"]), abs=5e-4)]
    assert axes.get_ylabel() == "Animals per 1,000 hooks"


def test_the_plan_is_drawn_through_the_cv_now_and_the_target(of_demo, demo):
    sql = """from coverage_needs
             where (species, fate, region) = ('great_hammerhead', 'dead', 'combined')"""
    (need,) = query(demo, sql)
    fishery, species, _ = of_demo["planning"].parts
    assert fishery.blocks[0].rows[0]["needed"] == math.ceil(need["trips_needed"])
    bars = fishery.blocks[1].draw().axes[0].patches
    planned = query(demo, "select trips from observer_allocation order by region")
    assert [bar.get_width() for bar in bars] == [row["trips"] for row in planned]
    curve, *marks = (line.get_xydata() for line in species.blocks[0].draw().axes[0].lines[:3])
    expected = [(need["coverage_now"], need["cv_now"]), (need["coverage_needed"], 0.3)]
    for ((x, y),), point in zip(marks, expected, strict=True):
        assert (10**x / 100, y) == pytest.approx(point)
        assert np.interp(x, *curve.T) == pytest.approx(y, rel=0.02)  # the curve has 31 steps


def test_trips_are_counted_down_through_the_filters(of_demo, demo):
    (table,) = of_demo["effort"].parts[-1].blocks
    rules = {row["rule"]: row for row in table.rows}
    trips = [row["exclusion_reason"] for row in query(demo, "from logbook_trips")]
    assert rules["All logbook trips"]["left"] == len(trips)
    fisheries = [column.key for column in table.columns[1:-1]]
    assert sum(rules["− Outlying effort"][key] for key in fisheries) == trips.count("outlier")
    assert rules["− Outlying effort"]["left"] == trips.count(None) + trips.count("not_targeted")
    assert rules["Kept"]["left"] == trips.count(None)


def test_a_missing_unknown_or_withheld_year_is_a_gap():
    values = {2000: 1, 2001: 0, 2002: None, 2003: 3, 2005: WITHHELD, 2006: 5}
    rows = [{"year": year, "y": y} for year, y in values.items()]
    figure = draw_years([Panel("", "", [Series("y", rows, "y", "black")])])
    (line,) = figure.axes[0].lines
    np.testing.assert_array_equal(line.get_ydata(), [1, 0, np.nan, 3, np.nan, np.nan, 5])
    assert line.get_markevery() == [3, 6]  # a year between two gaps would be invisible as a line
    assert [text.get_text() for text in figure.legends[0].texts] == ["y", "Withheld", "Unknown"]


def test_a_chart_with_every_year_withheld_is_not_drawn():
    series = Series("y", [{"year": 2000, "y": WITHHELD}], "y", "black")
    assert year_chart([Panel("", "", [series])]) is None


def test_a_chart_is_the_same_whatever_was_drawn_before_and_wherever(monkeypatch):
    charts = [
        year_chart([Panel(name, "", [Series(name, [{"year": 2000, "y": y}], "y", "black", kind)])])
        for name, y, kind in [("a", 900, "bars"), ("b", 0, "line"), ("c", 0.1, "points")]
    ]
    here = list(plotting.draw_all(charts))
    assert list(plotting.draw_all(charts[::-1])) == here[::-1]
    monkeypatch.setattr(plotting, "_CHARTS_PER_WORKER", 1)
    monkeypatch.setattr("os.cpu_count", lambda: 2)
    assert list(plotting.draw_all(charts)) == here


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture
def visit(browser):
    """Open a report, and afterwards insist that it asked for nothing and logged nothing."""
    page, events = browser.new_page(), []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(str(error)))
    page.on("request", lambda request: events.append(request.url))
    opened = []

    def go(output):
        path = output / "report.html"
        opened.append(path.as_uri())
        page.goto(path.as_uri())
        return page

    yield go
    page.close()
    assert [event for event in events if not event.startswith("data:")] == opened


def charts_drawn(page):
    return page.evaluate("""async () => {
        const images = [...document.images];
        for (const image of images) image.loading = "eager";
        await Promise.all(images.map((image) => image.decode()));
        return images.filter((image) => image.naturalWidth > 0).map((image) => image.alt);
    }""")


def test_the_demos_report_loads_and_can_be_navigated(demo, visit):
    page = visit(demo / "output")
    assert len(charts_drawn(page)) == 13
    assert "Scalloped hammerhead: dead and live discards by each" in page.inner_text("#methods")
    assert re.search("Not cleared for release.*Reconstructed", page.inner_text("header"), re.S)
    assert page.evaluate("[...document.links].every(a => document.getElementById(a.hash.slice(1)))")

    page.select_option("#species", label="Scalloped hammerhead")
    assert page.locator("[data-species]:visible").count() == 5
    page.get_by_role("link", name="Great hammerhead").first.click()
    assert page.is_visible("#mortality-great_hammerhead")
    assert page.is_hidden("#total-scalloped_hammerhead")
    page.check("#unfold")
    assert page.locator("details:not([open])").count() == 0


def test_an_index_has_all_of_its_charts_and_tables(simulated, written, visit):
    page = visit(written(simulated, "report"))
    survey = [alt for alt in charts_drawn(page) if "Simulated hammerhead survey" in alt]
    for alt, words in zip(survey, ["standardised", "residuals", "length", "square"], strict=True):
        assert words in alt
    text = page.text_content("#indices")
    for words in ("type 3 tests", "deviance as terms are added", "likelihood-ratio tests"):
        assert words in text
    for row in query(simulated, "from abundance_indices"):
        assert f"{row['scaled_index']:.5f}" in text
    assert "Simulated data" in page.inner_text("header")


@pytest.mark.parametrize("command", ["report", "report --public"])
def test_awkward_names_stay_text(awkward, written, visit, command):
    page = visit(written(awkward, command))
    assert len(charts_drawn(page)) == page.locator("figure").count() > 10
    assert page.locator("script").count() == 1
    assert page.inner_text(".workspace-note") == "<b>Invented</b> & $mall$\n=2+2"
    assert {"=1+1", "</script><img src=x>"} <= set(page.locator("option").all_text_contents())
    source = page.locator("#total img").first.get_attribute("src").partition(",")[2]
    assert "../x" in ElementTree.fromstring(base64.b64decode(source)).itertext()


def test_gaps_failures_and_changes_are_explained(awkward, written):
    page = (written(awkward, "report") / "report.html").read_text("utf-8")
    assert "2015-2018: bottom_longline has live discards and no mortality rate" in page
    assert re.search("This index could not be fitted: [^<]*aera", page)
    assert re.search("Changed since refresh 1 [^<]*observer_sets.csv[^<]*the setting species", page)
    for file in query(awkward, "from feed_files"):
        assert file["sha256"] in page


def test_where_only_high_is_unknown_the_cause_is_its_upper_bound():
    base = {"fishery": "trawl", "basis": "estimated", "year": 2019, "dead_discards": 80}
    parts = [
        base | {"scenario": "base", "live_discards": 0, "total_dead": 80},
        base | {"scenario": "high", "live_discards": 37, "total_dead": None},
    ]
    assert explain_gaps(parts, "base") == []
    (gap,) = explain_gaps(parts, "high")
    assert gap.startswith("2019: only high is unknown. No live discard was seen in trawl")
