"""Each way of saving a feed gives the rows of the clean file."""

import gzip
import os
import subprocess
import sys
from datetime import date
from pathlib import Path

import duckdb
import openpyxl
import pandas as pd
import pytest

from bycatch.database import connect
from bycatch.errors import FeedError
from bycatch.feeds import schema
from bycatch.sources.cache import Cache
from loading import feed_rows, raw, typed
from small import CATCH, LOGBOOK, as_text, ask, rows_of, small, with_column

pytestmark = pytest.mark.usefixtures("remembered")

EXPECTED = [
    ("007", "Zoë’s", date(2019, 6, 3), 2, None, "L", "2880", 4, 1200, "sandbar", 1500.5),
    ("007", "Zoë’s", date(2019, 6, 3), 2, None, "L", "2880", 4, 1200, "red_grouper", 100),
    ("31E5", "V3", date(2020, 1, 2), 1, None, "L", "2880", 2, 500, "bull", 900),
    ("7", "V2", date(2019, 12, 25), 3, None, "L", "5", 4, 1200, "blacktip", 2000),
    ("G1", "V3", date(2019, 7, 14), 1, None, "GN", "2880", 6, None, "blacktip", 300),
]
SELECT = """
    select fault, trip_id, vessel_id, land_date, days_away, depart_date, gear, area, sets,
        hooks_per_set, species, pounds
    from {} order by trip_id, pounds desc"""
ROWS = rows_of(LOGBOOK)
HEADER, BODY = LOGBOOK.split("\n", 1)
DATES = [date.fromisoformat(row[2]) for row in ROWS[1:]]


def dated(pattern):
    return with_column(LOGBOOK, "land_date", [day.strftime(pattern) for day in DATES])


def read(folder, files):
    small(folder, {"feeds/logbook.csv": None} | files)
    rows = feed_rows(folder, SELECT.format("raw.logbook"))
    assert {row[0] for row in rows} == {None}, "a row has a fault"
    return [row[1:] for row in rows]


def typed_frame():
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0])
    for name in ("days_away", "area", "sets", "hooks_per_set", "pounds"):
        frame[name] = pd.to_numeric(frame[name]).astype(float)
    return frame.assign(land_date=DATES)


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.active.append(["Notes on this extract"])
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path.read_bytes()


TEXT_FORMS = {
    "clean": LOGBOOK,
    "utf8_bom": LOGBOOK.encode("utf-8-sig"),
    "utf16": LOGBOOK.encode("utf-16"),
    "utf16_big_endian_unmarked": LOGBOOK.encode("utf-16-be"),
    "utf16_tabs": as_text(ROWS, delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "windows_1252": LOGBOOK.encode("cp1252"),
    "stray_windows_byte": LOGBOOK.encode().replace("ë".encode(), b"\xeb", 1),
    "decomposed_accent": LOGBOOK.replace("ë", "e\u0308"),
    "tabs": as_text(ROWS, delimiter="\t"),
    "semicolons": as_text(ROWS, delimiter=";"),
    "pipes": as_text(ROWS, delimiter="|"),
    "all_quoted": as_text(ROWS, quoting=1),
    "crlf": LOGBOOK.replace("\n", "\r\n"),
    "cr": LOGBOOK.replace("\n", "\r"),
    "mixed_line_ends": LOGBOOK.replace("\n", "\r\n", 2),
    "no_last_line_end": LOGBOOK.rstrip(),
    "dos_end_of_file": LOGBOOK + "\x1a",
    "title_rows": 'Logbook 5" extract,,,,,,,,,\n,,,,,,,,,\n\n' + LOGBOOK,
    "excel_separator_line": "sep=;\n" + as_text(ROWS, delimiter=";"),
    "blank_rows": LOGBOOK.replace("\n", "\n\n   \n", 2) + "\n\n",
    "rows_of_commas": LOGBOOK + ",,,,,,,,,\n",
    "padded_cells": LOGBOOK.replace(",", " ,  "),
    "padded_with_tabs": LOGBOOK.replace(",", "\t,\u00a0"),
    "trailing_commas": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "columns_reversed": as_text(row[::-1] for row in ROWS),
    "extra_column": as_text([[*ROWS[0], "remarks"], *([*r, "two\nlines, here"] for r in ROWS[1:])]),
    "line_break_in_first_column": as_text(
        [["remarks", *ROWS[0]], *(["two\nlines", *row] for row in ROWS[1:])]
    ),
    "wrapped_header": LOGBOOK.replace("hooks_per_set", '"Hooks\nper set"'),
    "underlined_header": HEADER + "\n" + ",".join(["----"] * 10) + "\n" + BODY,
    "header_repeated": LOGBOOK.replace("G1,", HEADER + "\nG1,"),
    "row_count_below": LOGBOOK + "\n5 rows selected.\n",
    "header_words": HEADER.replace("_", " ").title() + "\n" + BODY,
    "noaa_headers": "SCHEDULE_NUMBER,VESSEL_ID,LANDED,AWAY,GEAR,AREA_FISHED,NUMGEAR,EFFORT,"
    "COMMON_NAME,TOTAL_WHOLE_POUNDS\n" + BODY,
    "month_first": with_column(
        LOGBOOK, "land_date", [f"{d.month}/{d.day}/{d.year}" for d in DATES]
    ),
    "two_digit_years": dated("%m/%d/%y"),
    "day_first": dated("%d/%m/%Y"),
    "day_first_dots": dated("%d.%m.%Y"),
    "oracle_dates": dated("%d-%b-%y"),
    "sas_datetimes": dated("%d%b%Y:00:00:00").replace("Jun", "JUN"),
    "iso_with_time": dated("%Y-%m-%dT23:30:00-05:00"),
    "us_with_time": dated("%m/%d/%Y 11:30 PM"),
    "month_names": dated("%B %d, %Y"),
    "excel_serials": with_column(LOGBOOK, "land_date", [43619, 43619, 43824, "43832.5", 43660]),
    "thousands_commas": LOGBOOK.replace("1200", '"1,200"').replace("1500.5", '"1,500.5"'),
    "whole_with_point": with_column(LOGBOOK, "sets", ["4.0", "4.00", "4.", "2.0", "6e0"]),
    "decimal_commas": as_text(ROWS, delimiter=";")
    .replace("1500.5", "1.500,5")
    .replace("1200", "1.200"),
    "thousands_spaces": as_text(ROWS, delimiter=";").replace("1500.5", "1\u00a0500,5"),
    **{f"missing_as_{m}": LOGBOOK.replace("6,,", f"6,{m},") for m in ("NA", "NULL", ".", "n/a")},
}


@pytest.fixture(scope="module")
def connection():
    with connect(threads=1) as connection:
        yield connection


@pytest.fixture(scope="module")
def surveys(tmp_path_factory):
    """Many forms give the very same cells, which need only one survey."""
    return Cache(tmp_path_factory.mktemp("surveys"))


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_text(tmp_path, connection, surveys, form):
    content, path = TEXT_FORMS[form], tmp_path / "logbook.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    query = typed(connection, path, schema.LOGBOOK, surveys)
    rows = connection.execute(SELECT.format(f"({query})"))
    assert rows.fetchall() == [(None, *row) for row in EXPECTED]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("logbook.tsv", as_text(ROWS, delimiter="\t")),
        ("LOGBOOK.CSV", LOGBOOK),
        ("logbook.csv.gz", gzip.compress(LOGBOOK.encode())),
        ("logbook.csv.gz", gzip.compress(LOGBOOK.encode("utf-16"))),
        ("logbook.sas7bdat", (Path(__file__).parent / "data/logbook.sas7bdat").read_bytes()),
        ("logbook/it's [1]; drop table x -- *.csv", LOGBOOK),
    ],
    ids=["tsv", "capitals", "gzip", "gzip_utf16", "sas7bdat", "odd_name"],
)
def test_file_kinds(tmp_path, name, content):
    assert read(tmp_path / "a [b] folder", {f"feeds/{name}": content}) == EXPECTED


def test_excel(tmp_path):
    cells = typed_frame().astype(object).replace({float("nan"): None}).to_numpy().tolist()
    content = workbook(tmp_path / "book", trips=[["Title"], [], ROWS[0], *cells, [None, " "]])
    assert read(tmp_path, {"feeds/logbook.xlsx": content}) == EXPECTED


def test_excel_errors_and_uncalculated_formulas_are_not_empty_cells(tmp_path):
    rows = [*rows_of(CATCH)[:1], *(["A", 1, "bull", "kept", cell] for cell in ("#N/A", "=1+1"))]
    content = workbook(tmp_path / "book", catch=rows)
    small(tmp_path, {"feeds/observer_catch.csv": None, "feeds/observer_catch.xlsx": content})
    assert feed_rows(
        tmp_path, "select line, fault from raw.observer_catch order by line", "observer_catch"
    ) == [
        (2, "count '#N/A' is not a number"),
        (3, "count is a formula that was never calculated: open the workbook in Excel and save it"),
    ]


def test_two_sheets_that_fit_need_a_setting(tmp_path):
    files = {"feeds/logbook.xlsx": workbook(tmp_path / "book", old=ROWS[:2], new=ROWS)}
    with pytest.raises(FeedError, match=r"old, new all fit.*sheet: NAME"):
        read(tmp_path, files)
    assert read(tmp_path, files | {"bycatch.yml": "feeds: {logbook: {sheet: new}}"}) == EXPECTED


@pytest.mark.parametrize("dates", ["land_date::date", "land_date::timestamp"])
def test_parquet(tmp_path, dates):
    rows = duckdb.from_df(typed_frame()).select(f"* replace ({dates} as land_date)")
    rows.write_parquet(str(tmp_path / "file"))
    assert read(tmp_path, {"feeds/logbook.parquet": (tmp_path / "file").read_bytes()}) == EXPECTED


def test_parquet_times_are_dated_alike_in_every_time_zone(tmp_path):
    rows = duckdb.from_df(typed_frame()).select(
        "* replace (timestamptz '2020-01-01 00:00:00+00' as land_date)"
    )
    rows.write_parquet(str(tmp_path / "file"))
    files = {"feeds/logbook.csv": None, "feeds/logbook.parquet": (tmp_path / "file").read_bytes()}
    code = "from loading import *; import sys, pathlib; "
    code += "print(feed_rows(pathlib.Path(sys.argv[1]), sys.argv[2]))"
    sql = "select distinct year(land_date) from raw.logbook"
    done = subprocess.run(
        [sys.executable, "-c", code, small(tmp_path, files), sql],
        cwd=Path(__file__).parents[1],
        env=os.environ | {"TZ": "America/New_York"},
        capture_output=True,
        text=True,
    )
    assert done.stdout == "[(2020,)]\n", done.stderr


def test_a_decimal_comma_in_the_settings_does_not_apply_to_typed_numbers(tmp_path):
    cells = typed_frame().astype(object).replace({float("nan"): None}).to_numpy().tolist()
    files = {
        "feeds/logbook.xlsx": workbook(tmp_path / "book", trips=[ROWS[0], *cells]),
        "bycatch.yml": "feeds: {logbook: {decimal_mark: comma}}",
    }
    assert read(tmp_path, files) == EXPECTED


def test_sas_transport(tmp_path):
    pyreadstat = pytest.importorskip("pyreadstat")
    pyreadstat.write_xport(typed_frame(), str(tmp_path / "file"))
    assert read(tmp_path, {"feeds/logbook.xpt": (tmp_path / "file").read_bytes()}) == EXPECTED


def test_typed_numbers_do_not_follow_the_decimal_mark_of_text(tmp_path):
    rows = [ROWS[0], [*ROWS[1][:-1], 1.234], [*ROWS[2][:-1], "1,000"]]
    files = {"feeds/logbook.xlsx": workbook(tmp_path / "book", trips=rows)}
    files["bycatch.yml"] = "feeds: {logbook: {decimal_mark: comma}}"
    assert [row[-1] for row in read(tmp_path, files)] == [1.234, 1]


def test_columns_setting_names_a_header(tmp_path):
    files = {"feeds/logbook.csv": LOGBOOK.replace("trip_id", "TRIP_KEY")}
    with pytest.raises(FeedError, match=r"logbook.csv, line 1: missing column trip_id.*columns:"):
        read(tmp_path, files)
    files["bycatch.yml"] = "columns: {logbook: {trip_id: Trip Key}}"
    assert read(tmp_path, files) == EXPECTED


def test_fate_is_preferred_to_the_coarser_disposition(tmp_path):
    catch = (
        "TRIPNUMBER,HAUL_NBR,SP_COMMON_NAME,DISPOSITION,FATE,NUMBER_CAUGHT\n"
        "A,1.0,bull,DISCARD,RELEASED ALIVE,2"
    )
    small(tmp_path, {"feeds/observer_catch.csv": catch})
    assert ask(tmp_path, "select set_number, fate, animals from {stg_observer_catch}") == [
        ("1", "live", 2)
    ]


def test_the_empty_file_from_init_gives_way_to_a_real_one(tmp_path):
    assert (
        read(tmp_path, {"feeds/logbook.csv": HEADER + "\n", "feeds/logbook/a.csv": LOGBOOK})
        == EXPECTED
    )


def test_a_file_without_rows_is_reported_unless_init_wrote_it(tmp_path):
    files = {
        "feeds/logbook/a.csv": LOGBOOK,
        "feeds/logbook/b.csv": HEADER + "\n\n",
        "feeds/annual_effort.csv": "fishery,region,year,effort\n",
        "feeds/reported_discards.tsv": "fishery\tspecies\tregion\tyear\tdead_discards\n",
        "feeds/logbook.csv": None,
    }
    assert raw(small(tmp_path, files), "from raw.notes")[0] == [
        (
            "empty_files",
            "feeds/logbook/b.csv has a header and no rows, while other files of logbook have some.",
        ),
        ("empty_files", "feeds/reported_discards.tsv has a header and no rows."),
    ]


def test_an_original_gives_way_to_the_file_made_from_it(tmp_path):
    assert feed_rows(small(tmp_path, {"feeds/logbook.xls": "x"}), "from raw.notes") == [
        ("unread_files", "feeds/logbook.xls is not read: feeds/logbook.csv is.")
    ]
