"""What a query sees of a source: its header, names, types and values."""

import json
import random
from datetime import date, datetime, timedelta

import duckdb
import openpyxl
import pandas as pd
import pytest

from bycatch.cli import main
from bycatch.errors import BycatchError
from bycatch.sources.headers import column_names
from loading import seen
from small import as_text
from support import write_files


def test_headers_become_snake_case():
    headers = ["Blue Marlin", "BlueMarlin", "TripID", "SET_NO.", "Depth (m)", "", "lat5", "Año"]
    assert list(column_names([*headers, "CPUEs", "blue_marlin_2", "_line"])) == [
        *("blue_marlin", "blue_marlin_3", "trip_id", "set_no", "depth_m", "column_6", "lat5"),
        *("año", "cpues", "blue_marlin_2", "line"),
    ]


DAY = date(2019, 6, 13)
COLUMNS = {
    "whole": (["1", "2.0", " -3 ", "NA"], "bigint", [1, 2, -3, None]),
    "gaps": (["1", ".", "N/A", " "], "bigint", [1, None, None, None]),
    "thousands": (["1,200", "1e+05", "0", ""], "bigint", [1200, 100_000, 0, None]),
    "fraction": (["1", "0.5", "-2.25", "."], "double", [1, 0.5, -2.25, None]),
    "zeros": (["007", "7", "8", "9"], "varchar", ["007", "7", "8", "9"]),
    "exponent": (["31E5", "7", "8", "9"], "varchar", ["31E5", "7", "8", "9"]),
    "long": (["20190603000000001", "7", "8", "9"], "varchar", ["20190603000000001", "7", "8", "9"]),
    "rounded": (["2.01901E+11", "7", "8", "9"], "varchar", ["2.01901E+11", "7", "8", "9"]),
    "trip_id": (["A1", "7", "8", "9"], "varchar", ["A1", "7", "8", "9"]),
    "tow_id": (["12.1", "12.10", "8", "9"], "varchar", ["12.1", "12.10", "8", "9"]),
    "sparse": (["2", "?", "", ""], "bigint", [2, None, None, None]),
    "mixed": (["7a", "7a", "8", "9"], "varchar", ["7a", "7a", "8", "9"]),
    "typo": (["1", "1O", "8", "9"], "bigint", [1, None, 8, 9]),
    "words": ([" a ", "#REF!", "b", "1.5e0"], "varchar", ["a", "#REF!", "b", "1.5e0"]),
    "day": (["13/06/2019", "2019-06-13 00:00:00", "13-Jun-19", "43629"], "date", [DAY] * 4),
    "bad_day": (["2019-06-13"] * 3 + ["2019-06-31"], "date", [DAY] * 3 + [None]),
    "moment": (
        [
            "2019-06-13 22:05:07",
            "6/13/2019 10:05 PM",
            "2019-06-13T12:30:00-05:00",
            "6/13/19 12:30 am",
        ],
        "timestamp",
        [datetime(2019, 6, 13, *t) for t in [(22, 5, 7), (22, 5), (12, 30), (0, 30)]],
    ),
    "nothing": (["", "NA", "", ""], "null", [None] * 4),
}


def test_each_column_takes_the_type_of_its_cells(tmp_path):
    cells, types, values = zip(*COLUMNS.values(), strict=True)
    text = as_text([COLUMNS, *zip(*cells, strict=True)])
    found, rows, notes = seen(tmp_path, {"sources/t.csv": text})
    assert found == dict(zip(COLUMNS, types, strict=True))
    assert list(zip(*rows, strict=True)) == [*map(tuple, values), (2, 3, 4, 5)]
    assert [note.partition(" If ")[0] for note in notes] == [
        "sources/t.csv, line 2: zeros '007' makes that column text.",
        "sources/t.csv, line 2: exponent '31E5' makes that column text.",
        "sources/t.csv, line 2: long '20190603000000001' makes that column text.",
        "sources/t.csv, line 2: rounded '2.01901E+11' makes that column text.",
        "sources/t.csv, line 2: mixed '7a' makes that column text.",
        "sources/t.csv, line 3: sparse '?' is not a number.",
        "sources/t.csv, line 3: typo '1O' is not a number.",
        "sources/t.csv, line 3: words '#REF!' is a spreadsheet's error.",
        "sources/t.csv, line 5: bad_day '2019-06-31' is not a date.",
    ]


def test_a_cell_far_down_a_later_file_decides_for_all(tmp_path):
    rows = [(n, n, n) for n in range(30_000)]
    files = {
        "sources/T/1.csv": as_text([("a", "b", "c"), *rows]),
        "sources/T/2.csv": as_text(
            [("C", "B", "A", "d"), *((*r, 1) for r in rows), ("x", 0.5, "01", 1)]
        ),
    }
    types, found, notes = seen(tmp_path, files)
    assert types == {"a": "varchar", "b": "double", "c": "bigint", "d": "bigint"}
    assert (found[1], found[-1]) == (("1", 1, 1, None, 3), ("01", 0.5, None, 1, 30_002))
    assert notes == [
        "sources/T/2.csv, line 30002: a '01' makes that column text. If a is a number, set "
        "`feeds: {t: {types: {a: number}}}` in bycatch.yml.",
        "sources/T/2.csv, line 30002: c 'x' is not a number.",
    ]


FORMS = {
    "title": "Observer hauls\n\n{}",
    "padded_title": "Observer hauls,,\nSource:,NMFS,\n,,\n{}",
    "title_with_a_date": "Exported,2020-01-01\n{}",
    "prose": "Hauls of 2019, by trip; provisional\n{}",
    "footer": "{}\n\n3 rows selected.\n",
}
TABLE = "trip,kg,n\nA,1.5,1\nB,2.25,\nC,3,3\n"
TEXTS = {name: form.format(TABLE) for name, form in FORMS.items()} | {
    "decimal_commas": TABLE.replace(",", ";").replace(".", ","),
    "tabs": TABLE.replace(",", "\t"),
    "spaces": TABLE.replace(",\n", ",NA\n").replace(",", " "),
    "trailing_commas": TABLE.replace("\n", ",\n"),
    "trailing_commas_below": TABLE.replace("\n", ",\n").replace("n,\n", "n\n"),
}


@pytest.mark.parametrize("form", TEXTS)
def test_the_header_is_found_without_knowing_its_names(tmp_path, form):
    types, rows, _ = seen(tmp_path, {"sources/t.csv": TEXTS[form]})
    assert list(types) == ["trip", "kg", "n"]
    assert [row[:-1] for row in rows] == [("A", 1.5, 1), ("B", 2.25, None), ("C", 3, 3)]


@pytest.mark.parametrize(
    ("text", "names", "first"),
    [
        (",code,name\n0,a,b\n1,c,d\n", ["column_1", "code", "name"], (0, "a", "b", 2)),
        ('"code" "n"\n"1" "a" 5\n"2" "c" 6\n', ["column_1", "code", "n"], (1, "a", 5, 2)),
        ("area,2018,2019\nx,NA,NA\ny,1,2\n", ["area", "2018", "2019"], ("x", None, None, 2)),
        ("common name\nblue marlin\nswordfish\n", ["common_name"], ("blue marlin", 2)),
        ("a,b,,d,e\nv,w,x,y,z\nv,w,x,y,z\n", [*"ab", "column_3", *"de"], (*"vwxyz", 2)),
    ],
)
def test_odd_headers_lose_no_row(tmp_path, text, names, first):
    types, rows, _ = seen(tmp_path, {"sources/t.csv": text})
    assert (list(types), rows[0], len(rows)) == (names, first, 2)


def test_settings_settle_a_source(tmp_path):
    files = {
        "sources/t.csv": "of;some;words\nday;kg;Area\n03/04/2020;1.200;5\n",
        "bycatch.yml": "feeds: {t: {header_line: 2, date_order: day_first, decimal_mark: comma, "
        "types: {Area: text}}}",
    }
    assert seen(tmp_path, files)[1:] == ([(date(2020, 4, 3), 1200, "5", 3)], [])
    with pytest.raises(BycatchError, match=r"no column aera.*Did you mean 'area'"):
        seen(tmp_path, {"bycatch.yml": files["bycatch.yml"].replace("Area", "aera")})


@pytest.mark.parametrize("kind", ["xlsx", "parquet"])
def test_typed_files_keep_their_values(tmp_path, kind):
    rows = [("007", 1.234, 2.0, DAY), ("1.5", 0.1, 3.0, DAY)]
    path = write_files(tmp_path, {"sources/.keep": ""}) / "sources" / f"t.{kind}"
    if kind == "xlsx":
        book = openpyxl.Workbook()
        for row in ["abcd", rows[0], (1.5, *rows[1][1:])]:
            book.active.append(list(row))
        book.create_sheet("Notes").append(["Invented rows"])
        book.save(path)
    else:
        values = "from (values (?, ?, ?, ?), (?, ?, ?, ?)) t(a, b, c, d)"
        duckdb.sql(values, params=[*rows[0], *rows[1]]).to_parquet(str(path))
    types, found, _ = seen(tmp_path, {"bycatch.yml": "feeds: {t: {decimal_mark: comma}}"})
    assert list(types.values()) == ["varchar", "double", "bigint", "date"]
    assert [row[:-1] for row in found] == rows


@pytest.mark.parametrize("seed", range(4))
def test_numbers_come_back_as_they_were_written(tmp_path, seed):
    rng = random.Random(seed)
    values = [
        round(rng.uniform(-1, 1) * 10 ** rng.randint(0, 9), rng.randint(0, 4)) for _ in range(900)
    ]
    marks = str.maketrans(",.", [",.", ".,", " ,", "'."][seed])
    text = as_text(
        [("n", "x"), *((n, f"{v:,}".translate(marks)) for n, v in enumerate(values))], delimiter=";"
    )
    assert [row[1] for row in seen(tmp_path, {"sources/t.csv": text})[1]] == values


def test_the_command_lists_each_source(tmp_path, capsys):
    files = {"sources/Haul Data.csv": "Title\n" + TABLE + "C,x,3\n", "sources/old.mdb": "x"}
    assert main(["sources", str(write_files(tmp_path, files))]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[0] == "haul_data: 4 rows, from sources/Haul Data.csv (header on line 2)"
    assert lines[4:7] == [
        "trip varchar 0 3 C, A, B",
        "kg double 1 3 1.5, 2.25, 3.0",
        "n bigint 1 2 3, 1",
    ]
    assert lines[8].startswith("Warning: sources/old.mdb is not read.")
    assert lines[9] == "Warning: sources/Haul Data.csv, line 6: kg 'x' is not a number."
    assert main(["sources", str(tmp_path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["sources"][0]["rows"] == 4
    assert main(["sources", str(tmp_path / "sources")]) == 1
    assert "No sources" in capsys.readouterr().err


def test_a_time_with_an_offset_is_dated_in_the_zone_that_is_set(tmp_path):
    cells = ["2021-01-01T02:00:00Z", "2021-01-01 07:30+05:30", "2020-12-31 22:30 -0330"]
    files = {
        "sources/t.csv": as_text([["at"], *zip([*cells, "2020-12-31 16:00"], strict=True)]),
        "bycatch.yml": "time_zone: Pacific/Honolulu",
    }
    assert [at for at, _ in seen(tmp_path, files)[1]] == [datetime(2020, 12, 31, 16)] * 4


def test_parquet_keeps_its_zones_flags_durations_and_long_keys(tmp_path):
    write_files(tmp_path, {"sources/.keep": ""})
    duckdb.sql("""
        select '2020-12-31 16:00-10'::timestamptz as hauled, n = 1 as usable,
            interval 26 hour as soak,
            ('1234567890123456.' || n)::decimal(20, 2) as sheet,
            if(n = 1, date '2020-01-01', 'infinity') as ended
        from range(1, 3) as t(n)""").to_parquet(f"{tmp_path}/sources/t.parquet")
    soak = timedelta(hours=26)
    assert seen(tmp_path, {})[1] == [
        (datetime(2021, 1, 1, 2), True, soak, "1234567890123456.1", date(2020, 1, 1), 2),
        (datetime(2021, 1, 1, 2), False, soak, "1234567890123456.2", None, 3),
    ]
    _, rows, _ = seen(tmp_path, {"bycatch.yml": "time_zone: Pacific/Honolulu"})
    assert rows[0][0] == datetime(2020, 12, 31, 16)


def test_sas_dates_in_any_format_and_an_absurd_one(tmp_path):
    pyreadstat = pytest.importorskip("pyreadstat")
    days = 21_713  # 59 years with 15 leap days, and 163 days of 2019
    columns = dict.fromkeys(["DATE9.", "WORDDATE18.", "MONYY7.", "JULIAN7.", "NLDATE20."], days)
    columns |= dict.fromkeys(["DTDATE9.", "E8601DN10.", "DATETIME22.3"], 86_400 * days)
    frame = pd.DataFrame([[*columns.values(), 3600]] * 3, columns=list("abcdefghi"), dtype=float)
    frame.loc[2, "a"] = 99_999_999
    formats = dict(zip(frame, [*columns, "TIME8."], strict=True))
    write_files(tmp_path, {"sources/.keep": ""})
    pyreadstat.write_xport(frame, f"{tmp_path}/sources/t.xpt", variable_format=formats)
    _, rows, notes = seen(tmp_path, {})
    assert (rows[0], rows[2][0]) == ((*[DAY] * 8, "01:00:00", 2), None)
    assert notes == ["sources/t.xpt, line 4: a '99999999 days after 1960' is not a date."]


def test_an_absurd_date_in_a_workbook_is_a_bad_cell(tmp_path):
    book = openpyxl.Workbook()
    for row in [("day", "n"), (DAY, 1), (DAY, 2), (99_999_999, 3)]:
        book.active.append(row)
    book.active["A4"].number_format = "yyyy-mm-dd"
    book.save(write_files(tmp_path, {"sources/.keep": ""}) / "sources/t.xlsx")
    _, rows, (note,) = seen(tmp_path, {})
    assert [row[0] for row in rows] == [DAY, DAY, None]
    assert note.startswith("sources/t.xlsx, line 4: day '")
