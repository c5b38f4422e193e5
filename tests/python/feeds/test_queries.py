"""Feeds that are queries: their rows, their mistakes, and what they may reach."""

import re
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import partial

import openpyxl
import pytest

import loading
import quick
from bycatch.cli import main
from bycatch.errors import BycatchError, HeldError
from bycatch.feeds.inputs import Inputs
from bycatch.feeds.queries.query import Query
from bycatch.workspace import Workspace
from small import CATCH, FILES, LENIENT, SETS, ask, rows_of, small
from support import ROOT, query, write_files

pytestmark = pytest.mark.usefixtures("remembered")

HAULS = """\
Trip,Haul,Bull,Tiger,Depth
A,1,2,0,10
A,2,0,3,20
A,3,1,1,30
B,1,0,0,40
"""
WIDE = """\
select trip as trip_id, haul as set_number, species, count, 'dead' as disposition, _file, _line
from (unpivot hauls on bull, tiger into name species value count)
"""
ROWS = """
    select trip_id, set_number, species, count, fault, origin_file, origin_line
    from raw.observer_catch join raw.origins using (file_number, line)"""


def wide(folder, sql=WIDE, hauls=HAULS, **files):
    changes = {"feeds/observer_catch.csv": None, "feeds/observer_catch.sql": sql}
    return small(folder, changes | {"sources/hauls.csv": hauls} | files)


raw = partial(loading.raw, only=["observer_catch"])


def test_select_star_gives_the_rows_of_the_plain_feeds(tmp_path):
    files = {}
    for name, text in FILES.items():
        feed = name.removeprefix("feeds/").removesuffix(".csv")
        files |= {f"sources/{feed}.csv": text, f"feeds/{feed}.sql": f"select * from {feed};"}
    feeds = [name[6:-4] for name in FILES]
    queries = [f"select * exclude (file_number, line) from raw.{f} order by line" for f in feeds]
    folder = write_files(tmp_path / "a [b]'s", files)
    plain = loading.raw(small(tmp_path), *queries)
    assert loading.raw(folder, *queries, "from raw.notes") == [*plain, []]


@pytest.mark.parametrize(
    "sql",
    [
        f"-- hauls; a comment\r\n{WIDE};\r\n/* the end; */ -- really".encode("utf-16"),
        f"\ufeff{WIDE} -- é".encode(),
        f"with HAULS as (from main.Hauls) {WIDE}",
        WIDE.replace("as trip_id", 'as "Trip Number"').replace(
            "'dead' as disposition", "'dead' fate"
        ),
        f"from (pivot ({WIDE}) on disposition using sum(count)) "
        "select * rename (dead as count), 'x' fate",
    ],
    ids=["comments", "mark", "with", "other_headers", "pivot"],
)
def test_ways_to_write_a_query(tmp_path, sql):
    (rows,) = raw(wide(tmp_path, sql), f"{ROWS} where count > 1 order by all")
    assert rows == [
        ("A", "1", "bull", 2, None, "sources/hauls.csv", 2),
        ("A", "2", "tiger", 3, None, "sources/hauls.csv", 3),
    ]


TABLES = r"\n.*\n  hauls: trip \(varchar\), haul \(bigint\), bull"
MISTAKES = {
    "column": (WIDE.replace("bull,", "\nbul,"), rf'line 3: .*"bul".*{TABLES}'),
    "header": (WIDE.replace("bull,", '"Bull (#)",'), r"line 2: .*Did you mean 'bull'"),
    "table": (
        "select *\nfrom haul",
        r"line 2: Table .* haul does not exist. Did you mean 'hauls'.*\n.*\n  hauls: trip, haul",
    ),
    "syntax": (f"{WIDE} wher x = 1", "line 3: syntax error"),
    "unfinished": (f"{WIDE} where", "syntax error"),
    "type": ("select\nlower(bull) from hauls", rf"(?s)line 2: No function matches.*{TABLES}"),
    "as_it_runs": (
        WIDE.replace("haul as", "\ntrip::int as"),
        "line 2: Could not convert string 'A'",
    ),
    "key": (
        "from hauls\njoin (select 1 as trip, 1 trip_id, 'x' species, 'x' fate) using (trip)",
        "line 2: Could not convert string 'A'.*join on",
    ),
    "missing_column": (
        "from hauls",
        "sql: missing column trip_id, species.*select it `as trip_id`",
    ),
    "column_twice": (WIDE.replace("count,", "count, 1 as count,"), "two columns are named count"),
    "the_word": ("select extension from hauls", 'column "extension" not found'),
    "extension": ("select st_point(1, 2)", "no other file, network or extension"),
    "empty": ("-- to do", "one select"),
    "two": (f"{WIDE};\n{WIDE}", "line 3: a feed is one select"),
    "create": (f"create table t as {WIDE}", "line 1: a feed is one select"),
    "copy": ("copy hauls to '{folder}/out.csv'", "one select"),
    "setting": ("set enable_external_access = true", "one select"),
    "file": ("from read_csv('{folder}/feeds/logbook.csv')", "and nothing else"),
    "file_by_name": ("from '{folder}/sources/hauls.csv'", "and nothing else"),
    "folder": ("from glob('{folder}/*')", "and nothing else"),
    "another_feed": ("from raw.logbook", "line 1: .*does not exist"),
}


@pytest.mark.parametrize("case", MISTAKES)
def test_a_mistake_is_told_with_its_file_and_line(tmp_path, case):
    sql, message = MISTAKES[case]
    with pytest.raises(BycatchError, match=message) as refusal:
        raw(wide(tmp_path, sql.replace("{folder}", tmp_path.as_posix())))
    assert str(refusal.value).startswith("feeds/observer_catch.sql")
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("A,2,0,3x,20", "tiger '3x' is not a number"),
        ("A,2,0,#N/A,deep", "tiger '#N/A' is not a number"),
        ("A,2,0,3,20,5", "6 fields where the header has 5"),
        ("A,2,0", "3 fields where the header has 5"),
    ],
)
def test_a_bad_cell_rejects_the_rows_of_its_line(tmp_path, line, fault):
    folder = wide(tmp_path, hauls=HAULS.replace("A,2,0,3,20", line))
    (rows,) = raw(
        folder, f"select distinct * exclude (species, count) from ({ROWS}) where fault > ''"
    )
    assert rows == [("A", "2", fault, "sources/hauls.csv", 3)]


@pytest.mark.parametrize(
    "sql",
    [
        WIDE.replace(", _file, _line", ""),
        WIDE + "where count > 0",  # the line's other row goes, and the set would pass for a zero
        WIDE.replace("unpivot hauls", "unpivot (from hauls where tiger < 9)"),
    ],
)
def test_a_bad_cell_that_no_row_answers_for_stops_the_load(tmp_path, sql):
    message = r"hauls.csv, line 3: tiger '3x' is not a number. feeds/observer_catch.sql needs it"
    with pytest.raises(BycatchError, match=message + ".*types: {tiger: text}"):
        raw(wide(tmp_path, sql, HAULS.replace("0,3,20", "0,3x,20")))


@pytest.mark.parametrize(
    ("sql", "hauls", "rejected"),
    [
        (WIDE, HAULS.replace("20", "deep"), []),
        (WIDE + "where trip = 'A'", HAULS.replace("B,1,0", "B,1,?"), []),
        (WIDE + "where _line <> 2", HAULS.replace("Depth\n", "Depth\n,,kg,,\n"), []),
        (
            WIDE + "where trip = 'A'",
            HAULS.replace("B,1,0", "B,1,?").replace("3,1,1", "3,1,?"),
            [(4,)],
        ),
    ],
)
def test_a_bad_cell_that_the_query_has_no_use_for_does_no_harm(tmp_path, sql, hauls, rejected):
    folder = wide(tmp_path, sql, hauls)
    lines, notes = raw(
        folder, f"select origin_line from ({ROWS}) where fault > ''", "from raw.notes"
    )
    assert lines == rejected
    assert [check for check, _ in notes] == ["unused_bad_cells"] + ["bad_source_cells"] * len(
        rejected
    )


def test_an_ambiguous_column_stops_only_a_query_that_uses_it(tmp_path):
    hauls = re.sub(r";\d0\n", ";1.200\n", HAULS.replace(",", ";"))
    assert raw(wide(tmp_path, hauls=hauls), "select sum(count) from raw.observer_catch") == [[(7,)]]
    with pytest.raises(BycatchError, match=r"line 2: depth '1.200' could be.*hauls: {decimal_mark"):
        raw(wide(tmp_path, WIDE + "where depth > 2", hauls))


def test_what_could_pass_unseen_is_reported(tmp_path):
    files = {
        "sources/hauls/1.csv": HAULS.replace("A,2,0,3", "A,2,,3"),
        "sources/hauls/2.csv": "Trip,Haul,Bull\nR,1,1\n",
        "sources/hauls_2021.csv": HAULS,
        "feeds/logbook.sql": "select * from the_extract",
        "feeds/reported_discard.sql": "select 1",
        "feeds/notes.sql": "select 1",
    }
    (notes,) = raw(wide(tmp_path, hauls=None, **files), "select detail from raw.notes")
    assert [detail for (detail,) in notes] == [
        "feeds/reported_discard.sql is not read. Did you mean 'reported_discards'?",
        "feeds/logbook.sql is not read: feeds/logbook.csv is.",
        "sources/hauls_2021.csv is not read: no query names hauls_2021.",
        "sources/hauls/2.csv has no tiger, which feeds/observer_catch.sql reads as empty. "
        "Other files of that source have it.",
        "feeds/observer_catch.sql: unpivot drops 2 empty cells, which then count as no catch.",
    ]


def test_an_unpivot_is_watched_wherever_it_stands(tmp_path):
    inner = WIDE.replace("unpivot hauls", "unpivot b")
    sql = f"with a as (from hauls), c as (with b as (from a) {inner}) from c"
    (notes,) = raw(wide(tmp_path, sql, HAULS.replace("0,3", ",3")), "from raw.notes")
    assert [check for check, _ in notes] == ["empty_cells_unpivoted"]


def test_an_error_names_the_cell_that_made_a_column_text(tmp_path):
    message = "hauls.csv, line 3: tiger '03' makes that column text.*types: {tiger: number}"
    with pytest.raises(BycatchError, match=message):
        raw(wide(tmp_path, hauls=HAULS.replace("0,3", "0,03")))
    wide(tmp_path, hauls=HAULS.replace("0,3", "0,03"))
    write_files(tmp_path, {"bycatch.yml": "feeds: {hauls: {types: {tiger: number}}}"})
    assert raw(tmp_path, "select sum(count) from raw.observer_catch") == [[(7,)]]


def test_a_code_that_loses_a_zero_as_a_number_is_reported(tmp_path):
    hauls = HAULS.replace("A,", "12.1,").replace("B,", "12.10,").replace(",10\n", ",1.50\n")
    (notes,) = raw(wide(tmp_path, WIDE + "where depth > 0", hauls), "select detail from raw.notes")
    assert notes == [
        (
            "sources/hauls.csv, line 5: trip '12.10' loses its last zero as the trip_id of "
            "feeds/observer_catch.sql. If trip is text, set "
            "`feeds: {hauls: {types: {trip: text}}}` in bycatch.yml.",
        )
    ]


@pytest.mark.parametrize(
    ("third", "extra", "is_reported"),
    [("bull", "", False), ("bull", "1,A\n", True), ("tiger", "1,A\n2,A\n", True)],
)
def test_catch_that_a_join_multiplies_is_reported(tmp_path, third, extra, is_reported):
    """In the last, the trials of repeated_keys.py cannot tell which table is the lookup."""
    files = {
        "sources/fish.csv": f"basket,species\n2,bull\n1,bull\n1,{third}",
        "sources/baskets.csv": f"basket,trip_id\n1,A\n{extra}2,A",
    }
    sql = "select trip_id, species, 'dead' fate from fish join baskets using (basket)"
    (notes,) = raw(wide(tmp_path, sql, None, **files), "select check_name from raw.notes")
    assert notes == [("query_rows_repeated",)] * is_reported


def test_catch_that_two_files_have_is_reported_until_it_is_settled(tmp_path):
    page = (ROOT / "docs" / "sources.md").read_text("utf-8")
    (last_copy,) = re.findall("`(qualify .*?)`", page)
    files = {
        "sources/hauls/2020-01.csv": HAULS,
        "sources/hauls/2020-02.csv": "Trip,Haul,Bull,Tiger\nB,1,5,0\n",
    }
    queries = "select sum(count) from raw.observer_catch", "select detail from raw.notes"
    _, ((detail,),) = raw(wide(tmp_path, hauls=None, **files), *queries)
    assert re.match(r"sources/hauls/2020-01.csv and .*02.csv both .* trip B\. ", detail)
    files["sources/hauls/2020-01.csv"] = HAULS.replace("B,1,0", "B,1,4")
    assert raw(wide(tmp_path, WIDE + last_copy, None, **files), *queries) == [[(12,)], []]
    files["bycatch.yml"] = "feeds: {hauls: {files: add}}"
    assert raw(wide(tmp_path, hauls=None, **files), *queries) == [[(16,)], []]


@pytest.mark.parametrize(
    ("sql", "region"),
    [
        ("select * from trips where region <> ''", None),
        ("select * exclude (area) from trips", "gulf"),
        ("select trip_id, year, gear, area, region from trips", "gulf"),
    ],
)
def test_a_star_does_not_ask_for_a_logbooks_own_region(tmp_path, sql, region):
    trips = "trip_id,year,gear,area,REGION\nT,2020,L,2880,gulf"
    small(
        tmp_path, {"feeds/logbook.csv": None, "feeds/logbook.sql": sql, "sources/trips.csv": trips}
    )
    assert raw(tmp_path, "select region from raw.logbook", only=["logbook"]) == [[(region,)]]


def test_a_query_that_asks_for_today_is_run_again_each_day(tmp_path):
    inputs = Inputs.of(Workspace(wide(tmp_path, WIDE + "where current_date > '2020-01-01'")))
    assert inputs.day == str(datetime.now(UTC).date())
    assert replace(inputs, day="2020-01-01").fingerprint != inputs.fingerprint
    assert Inputs.of(Workspace(wide(tmp_path))).day is None


def test_without_a_query_the_folder_is_left_alone(tmp_path):
    before = Inputs.of(Workspace(small(tmp_path))).fingerprint
    small(tmp_path, {"sources/a.csv": "", "sources/a.xlsx": "", "sources/b.mdb": ""})
    assert Inputs.of(Workspace(tmp_path)).fingerprint == before


@pytest.mark.parametrize(
    ("files", "recipe"),
    [
        ({"feeds/observer_catch.csv": HAULS}, "A column per species"),
        ({"feeds/observer_sets.csv": "trip_id,set_number,YY,MM,DD,gear,area\n"}, "A date in parts"),
        ({"feeds/observer_catch.csv": CATCH.replace("species", "spp")}, None),
    ],
)
def test_a_file_of_another_shape_is_sent_to_its_recipe(tmp_path, files, recipe):
    with pytest.raises(BycatchError, match="missing column") as refusal:
        raw(small(tmp_path, files))
    assert re.findall(r'"(.*)" of docs/recipes.md', str(refusal.value)) == [recipe] * bool(recipe)


def test_a_finding_points_to_the_source(tmp_path):
    sets = "Title\n" + SETS.replace("2019-06-15", "1919-06-15")
    sql = "from sets order by hooks"
    files = {
        "feeds/observer_sets.csv": None,
        "feeds/observer_sets.sql": sql,
        "sources/sets.csv": sets,
    }
    stray = "select detail from {int_feed_findings} where check_name = 'stray_years'"
    ((detail,),) = ask(small(tmp_path, files), stray)
    assert detail.startswith("sources/sets.csv, line 5: 1919")


def test_a_refresh_follows_queries_and_sources(tmp_path, capsys):
    hauls = HAULS.replace("A,3,1,1", "Z,3,1,1")
    effort = "select 'L' fishery, 'atlantic' region, 2018 as year, -1 effort"
    wide(tmp_path, hauls=hauls, **LENIENT, **{"feeds/annual_effort.sql": effort})
    with quick.without_dbt():
        assert main(["refresh", str(tmp_path)]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {"sources/hauls 4", "observer_catch 8 6 0 2"} <= set(lines)
    assert lines.count("sources/hauls.csv, line 4: set 3 of trip Z is not in observer_sets.") == 1
    rejected = query(tmp_path, "select file, line, query_row, row_text from rejected_rows")
    assert [tuple(row.values()) for row in rejected] == [
        ("feeds/annual_effort.sql", 1, 1, "L,atlantic,2018,-1"),
        *(("sources/hauls.csv", 4, row, "Z,3,1,1,30") for row in (5, 6)),
    ]
    files = {row["file"]: row["feed"] for row in query(tmp_path, "from feed_files")}
    assert files["sources/hauls.csv"] == "sources/hauls"
    assert files["feeds/observer_catch.sql"] == "observer_catch"

    assert quick.refresh(tmp_path).status == "unchanged"
    before = Inputs.of(Workspace(tmp_path)).fingerprint
    assert Inputs.of(Workspace(wide(tmp_path, WIDE + "-- ", hauls))).fingerprint != before
    with pytest.raises(HeldError, match=r"sources/hauls: its rows fell by 25"):
        quick.refresh(wide(tmp_path, hauls=hauls.replace("B,1,0,0,40\n", "")))


def test_each_sheet_of_a_workbook_is_a_table(tmp_path):
    book = openpyxl.Workbook()
    for title, text in {"Hauls": HAULS, "Set Data": SETS}.items():
        sheet = book.create_sheet(title)
        for row in rows_of(text):
            sheet.append(row)
    (tmp_path / "sources").mkdir()
    book.save(tmp_path / "sources" / "Observer.xlsx")
    files = {
        "feeds/observer_sets.csv": None,
        "feeds/observer_sets.sql": "from observer_set_data",
        "bycatch.yml": "feeds: {observer_set_data: {types: {area: text}}}",
    }
    wide(tmp_path, WIDE.replace("hauls", "observer_hauls"), None, **files)
    assert raw(tmp_path, "select file, rows_read from raw.feed_files where folder = 'sources'") == [
        [("sources/Observer.xlsx (Hauls)", 4), ("sources/Observer.xlsx (Set Data)", 7)]
    ]
    with pytest.raises(BycatchError, match=r"Hauls, Set Data all fit.*table: observer_hauls"):
        raw(wide(tmp_path, WIDE.replace("hauls", "observer"), None, **files))


@pytest.mark.parametrize(
    ("test", "reads"),
    [
        ("ago(interval 1 year)", True),
        ("age (day)", True),
        ("transaction_timestamp()", True),
        ("get_current_time()", True),
        ("age > 2 and date > time", False),
    ],
)
def test_what_reads_the_clock(test, reads):
    assert Query("q.sql", f"from t where {test}").reads_the_clock is reads


def test_a_query_runs_in_the_workspaces_zone(tmp_path):
    moment = "to_timestamp(1609466400)"  # 02:00 on 1 January 2021 in UTC
    sets = f"select year({moment}) trip_id, {moment} set_date, 'L' gear, 5 area"
    files = {"feeds/observer_sets.csv": None, "feeds/observer_sets.sql": sets}
    dated = "select trip_id, set_date from raw.observer_sets"
    for settings, day in {"": date(2021, 1, 1), "time_zone: US/Hawaii": date(2020, 12, 31)}.items():
        small(tmp_path, files | {"bycatch.yml": settings})
        assert loading.feed_rows(tmp_path, dated, "observer_sets") == [(str(day.year), day)]


@pytest.mark.parametrize(
    "sql",
    [
        'select FTid as trip_id, foid set_number, "No. of fish" as count from FishingOperation',
        "select o.FTid trip_id, FOid set_number, no_of_fish count from fishing_operation as o "
        "join (select 10 as FTid) using (FTid)",
    ],
)
def test_names_work_as_the_file_writes_them(tmp_path, sql):
    files = {"sources/FishingOperation.csv": "FOid,FTid,No. of fish\n1,10,4\n"}
    wide(tmp_path, f"select *, 'FTid' species, 'dead' fate from ({sql})", None, **files)
    rows = "select trip_id, set_number, count, species from raw.observer_catch"
    assert raw(tmp_path, rows, "from raw.notes") == [[("10", "1", 4, "FTid")], []]


@pytest.mark.parametrize("written", ["In.Shore", "in_shore"])
def test_an_unpivoted_header_is_spelt_as_the_other_feeds_spell_it(tmp_path, written):
    files = {
        "bycatch.yml": "strata: {by: [ground]}",
        "sources/effort.csv": "Year,In.Shore,Deep\n2020,900,100\n",
        "feeds/annual_effort.sql": "select 'GN' fishery, 'north' region, * from effort "
        "unpivot (effort for ground in (in_shore, deep))",
        "feeds/observer_sets.csv": f"trip_id,year,gear,region,ground\nA,2020,GN,north,{written}\n",
    }
    efforts = "select ground, effort from raw.annual_effort order by effort"
    found = loading.raw(small(tmp_path, files), efforts, only=["annual_effort", "observer_sets"])
    assert found == [[("deep", 100), (written, 900)]]


def test_an_index_filters_on_a_flag_and_a_duration(tmp_path):
    files = {
        "feeds/survey.sql": "select 2020 as year, n skate, n < 3 usable, "
        "interval (13 * n) hour soak from range(4) as t(n)",
        "bycatch.yml": """
            indices:
              flag: {feed: survey, catch: skate, where: usable}
              soak: {feed: survey, catch: skate, where: "soak > interval '24 hours'"}""",
    }
    passed = "select index_name, catches[1] from raw.index_rows where passes_filter order by all"
    assert loading.raw(write_files(tmp_path, files), passed, only=["survey"]) == [
        [("flag", 0), ("flag", 1), ("flag", 2), ("soak", 2), ("soak", 3)]
    ]
