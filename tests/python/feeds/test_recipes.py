"""Each recipe of the manual, run as the page has it. The expected rows are worked by hand."""

import re
from datetime import date

import pytest

from loading import raw
from small import ask, loaded, small
from support import ROOT, write_files

pytestmark = pytest.mark.usefixtures("remembered")

PAGE = (ROOT / "docs" / "recipes.md").read_text("utf-8")
SECTIONS = dict(section.split("\n", 1) for section in PAGE.split("\n## ")[1:])
CASES = ROOT / "tests" / "python" / "cases"


def recipe(title):
    """Its files by name, in place of the feeds of small.py."""
    text = SECTIONS[title]
    files = dict(re.findall(r"^`([\w/.]+)`\n\n```\w+\n(.*?)```", text, re.M | re.S))
    for query, feed in re.findall(r"```sql\n(-- feeds/(\w+)\.sql\n.*?)```", text, re.S):
        files |= {f"feeds/{feed}.sql": query, f"feeds/{feed}.csv": None}
    return files


def varied(title):
    """With the `from` clause that the recipe offers in place of its own."""
    (clause,) = re.findall(r"```sql\n(from .*?)\n```", SECTIONS[title])
    own = "from stations" if "stations" in clause else "from hauls"
    files = recipe(title)
    return files | {n: text.replace(own, clause) for n, text in files.items() if n.endswith(".sql")}


def case(name):
    folder = CASES / name
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


OBSERVERS = ("observer_sets", "observer_catch")
SETS = "from raw.observer_sets select trip_id, "
CATCH = "from raw.observer_catch select trip_id, species, "
EXPECTED = {
    "A column per species": (
        f"{CATCH} count union all {SETS} set_date::text, hooks",
        [
            ("H1", "2020-06-03", 500),
            ("H1", "blue_marlin", 2),
            ("H2", "2020-06-04", 800),
            ("H2", "swordfish", 3),
            ("H3", "2020-06-05", 600),
        ],
    ),
    "A date in parts": (f"{SETS} set_date", [("A", date(2020, 6, 3)), ("B", date(2020, 6, 4))]),
    "A key of several columns": (f"{SETS} fault", [(t, None) for t in ("V1/1", "V1/11", "V11/1")]),
    "Constants": (
        "select fishery, region, year, effort from raw.annual_effort",
        [("bottom_longline", "gulf_of_mexico", 2020, 12_500)],
    ),
    "Joins through a third table": (
        f"{CATCH} disposition, fault is null",
        [
            ("A", "tiger", "alive", True),
            ("A", "tiger", "dead", True),
            (None, "tiger", "dead", False),
        ],
    ),
    "A logbook with effort per set, day or area": (
        "select species, sets, hooks_per_set, pounds from raw.logbook",
        [("blacktip", 2, 500, 230), ("bull", 2, 500, 50)],
    ),
    "Effort as hooks × hours": (f"{SETS} set_date, hook_hours", [("A", date(2020, 6, 3), 3250)]),
    "Regions from positions": (
        "select set_number, region from raw.observer_sets",
        [
            ("1", "northwest_pacific"),
            ("2", "northwest_pacific"),
            ("3", "east_pacific"),
            ("4", "southwest_pacific"),
            ("5", None),
        ],
    ),
    "An index with its zeros filled": (
        "select year, catches[1], effort from raw.index_rows",
        [(2020, 0, 100), (2020, 3, 100), (2021, None, 200)],
    ),
}


@pytest.mark.parametrize("title", SECTIONS)
def test_recipe(tmp_path, title):
    sql, rows = EXPECTED[title]
    files = recipe(title)
    feeds = [name[6:-4] for name in files if name.endswith(".sql")]
    found = raw(small(tmp_path, files), f"from ({sql}) order by all", "from raw.notes", only=feeds)
    assert found == [rows, []]


def test_a_haul_that_was_not_counted_is_left_out(tmp_path):
    small(tmp_path, varied("A column per species"))
    sql = f"from ({EXPECTED['A column per species'][0]}) select trip_id order by all"
    assert raw(tmp_path, sql, only=OBSERVERS) == [[("H1",), ("H1",), ("H3",)]]


def test_species_may_be_all_the_other_columns(tmp_path):
    files, title = recipe("A column per species"), "A column per species"
    (others,) = re.findall(r"`(in \(columns.*?)`", SECTIONS[title], re.S)
    query = files["feeds/observer_catch.sql"].replace("in (blue_marlin, swordfish)", others)
    small(tmp_path, files | {"feeds/observer_catch.sql": query})
    sql, rows = EXPECTED[title]
    assert raw(tmp_path, f"from ({sql}) order by all", only=OBSERVERS) == [rows]


@pytest.mark.parametrize(
    ("name", "title", "feed", "source", "part", "total"),
    [
        ("split-date", "A date in parts", "observer_sets", "sets", "", 20),
        ("set-level-logbook", "A logbook with", "logbook", "landings", "set_number", 10),
        ("conflicting-effort-unwarned", "A logbook with", "logbook", "landings", "area", 20),
    ],
)
def test_a_case_reaches_its_true_total(tmp_path, name, title, feed, source, part, total):
    files = case(name)
    query = recipe(next(t for t in SECTIONS if t.startswith(title)))[f"feeds/{feed}.sql"]
    files[f"feeds/{feed}.sql"] = query.replace("set_number", part or "set_number")
    files[f"sources/{source}.csv"] = files.pop(f"feeds/{feed}.csv")
    files["bycatch.yml"] = re.sub(rb"columns:.*", b"", files["bycatch.yml"])
    with loaded(write_files(tmp_path, files)) as answer:
        totals = answer("select total_dead from {scenario_base} where region = 'combined'")
        assert totals == [(pytest.approx(total),)]
        assert answer("select detail from {int_feed_findings} where not is_minor") == []


def test_a_long_catch_table_reaches_the_index_that_r_gives(tmp_path):
    files = varied("An index with its zeros filled")
    files["sources/catch.csv"] = case("long-catch-one-zero")["feeds/survey.csv"]
    write_files(tmp_path, files | {"sources/stations.csv": None})
    index = [
        value for (value,) in ask(tmp_path, "select index from {abundance_indices} order by year")
    ]
    assert index == pytest.approx([0.2936, 1.2077], abs=5e-5)
