"""Dates and numbers: what is read, what is a bad value, and what needs a setting."""

from datetime import date

import pytest

from bycatch.database import connect
from bycatch.errors import FeedError
from bycatch.sources.layout import Column, Layout
from bycatch.sources.values.dates import parse_date
from loading import feed_rows, raw, typed
from small import LOGBOOK, MORTALITY, as_text, rows_of, small, with_column

pytestmark = pytest.mark.usefixtures("remembered")

FAULTS = "select line, fault from raw.{} where fault is not null"
AMBIGUOUS = ["03/04/24"] * 5


def logbook(folder, column, values, settings="", **dialect):
    text = with_column(LOGBOOK, column, values, **dialect)
    return small(folder, {"feeds/logbook.csv": text, "bycatch.yml": settings})


def values_of(folder, column):
    return [
        row[0]
        for row in feed_rows(folder, f"select {column} from raw.logbook order by file_number, line")
    ]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("6/3/26", date(2026, 6, 3)),
        ("6/4/26", date(1926, 6, 4)),
        ("6/3/93", date(1993, 6, 3)),
        ("03-Jun-68", date(1968, 6, 3)),
        ("2/29/00", date(2000, 2, 29)),
        ("2/29/19", None),
        ("03-Foo-19", None),
        ("2019-June-3", date(2019, 6, 3)),
        ("20190603.0", date(2019, 6, 3)),
        ("2019", None),
        ("21703", None),  # 3 June 2019 to SAS, but 1959 to Excel
    ],
)
def test_dates_and_their_century(cell, expected):
    assert parse_date(cell, "month_first", today=date(2026, 6, 3)) == expected


def test_where_both_orders_fit_the_month_is_first_with_a_warning(tmp_path):
    logbook(tmp_path, "land_date", AMBIGUOUS)
    queries = "select distinct land_date from raw.logbook", "from raw.notes"
    days, ((check, detail),) = raw(tmp_path, *queries, only=["logbook"])
    assert days == [(date(2024, 3, 4),)]
    assert check == "ambiguous_dates"
    assert "feeds/logbook.csv, line 2: land_date '03/04/24'" in detail


def test_dates_that_could_start_with_the_year_are_reported(tmp_path):
    logbook(tmp_path, "land_date", ["19/06/03"] * 5)
    ((_, detail),) = feed_rows(tmp_path, "from raw.notes")
    assert detail.endswith("'19/06/03' is ambiguous, and was read day first.")


def test_one_row_settles_the_order_of_its_column(tmp_path):
    logbook(tmp_path, "land_date", [*AMBIGUOUS[:4], "25/04/24"])
    assert values_of(tmp_path, "land_date") == [date(2024, 4, 3)] * 4 + [date(2024, 4, 25)]


def test_an_ambiguous_file_follows_the_other_files_of_its_feed(tmp_path):
    sure = with_column(LOGBOOK, "land_date", ["25/04/24"] * 5)
    unsure = with_column(with_column(LOGBOOK, "land_date", AMBIGUOUS), "trip_id", "vwxyz")
    files = {"feeds/logbook.csv": None, "feeds/logbook/a.csv": unsure, "feeds/logbook/b.csv": sure}
    assert set(values_of(small(tmp_path, files), "land_date")[:5]) == {date(2024, 4, 3)}


@pytest.mark.parametrize(
    ("dates", "message", "order", "expected"),
    [
        (
            [*AMBIGUOUS[:3], "04/25/24", "25/04/24"],
            "line 6.*on line 5",
            "day_first",
            date(2024, 4, 3),
        ),
        (["19-06-03"] * 5, "could start with the day or the year", "year_first", date(2019, 6, 3)),
    ],
)
def test_dates_that_no_order_settles_need_the_setting(tmp_path, dates, message, order, expected):
    with pytest.raises(FeedError, match=f"{message}.*date_order"):
        values_of(logbook(tmp_path, "land_date", dates), "land_date")
    logbook(tmp_path, "land_date", dates, f"feeds: {{logbook: {{date_order: {order}}}}}")
    assert values_of(tmp_path, "land_date")[0] == expected


@pytest.mark.parametrize(
    ("pounds", "delimiter"),
    [
        (["1,200"] * 5, ";"),
        (["1.200"] * 5, ";"),
        (["1,200"] * 4 + ["2,5"], ","),
        (["1,200", "2,5", 1, 1, 1], ","),
    ],
)
def test_a_number_that_could_be_either_needs_the_setting(tmp_path, pounds, delimiter):
    with pytest.raises(FeedError, match=r"line 2: pounds '1.200' could be.*decimal_mark"):
        values_of(logbook(tmp_path, "pounds", pounds, delimiter=delimiter), "pounds")
    logbook(
        tmp_path, "pounds", pounds, "feeds: {logbook: {decimal_mark: comma}}", delimiter=delimiter
    )
    assert values_of(tmp_path, "pounds")[0] == (1.2 if "," in pounds[0] else 1200)


BAD_VALUES = [
    ("sets", "2.6", "sets '2.6' is not a whole number"),
    ("sets", "2.600", "sets '2.600' is not a whole number"),
    ("sets", "-1", "sets '-1' is negative"),
    ("sets", "1_0", "sets '1_0' is not a number"),
    ("sets", "3000000000", "sets '3000000000' is above 2,147,483,647"),
    ("pounds", "NaN", "pounds 'NaN' is not a number"),
    ("pounds", "inf", "pounds 'inf' is not a number"),
    ("pounds", "1,2,3", "pounds '1,2,3' is not a number"),
    ("pounds", "1'); drop table x; --", "pounds '1'); drop table x; --' is not a number"),
    ("land_date", "2019-02-30", "land_date '2019-02-30' is not a date"),
    ("land_date", "0019-06-03", "land_date '0019-06-03' is before 1900"),
    ("land_date", "2919-06-03", "land_date '2919-06-03' is over a year in the future"),
    ("trip_id", "2.01901E+11", "trip_id '2.01901E+11' was rounded by a spreadsheet"),
    ("trip_id", " NA ", "trip_id is missing"),
]


def test_bad_values(tmp_path):
    header, good, *_ = rows_of(LOGBOOK)
    bad = [
        (dict(zip(header, good, strict=True)) | {name: cell}).values()
        for name, cell, _ in BAD_VALUES
    ]
    small(tmp_path, {"feeds/logbook.csv": as_text([header, good, *bad, good])})
    found = feed_rows(tmp_path, FAULTS.format("logbook") + " order by line")
    assert found == list(enumerate((reason for *_, reason in BAD_VALUES), start=3))


def test_a_mortality_above_one_is_a_bad_value(tmp_path):
    small(tmp_path, {"feeds/post_release_mortality.csv": MORTALITY.replace("0.5", "1.5")})
    feed = "post_release_mortality"
    assert feed_rows(tmp_path, FAULTS.format(feed), feed) == [(2, "rate '1.5' is above 1")]


def read_as(column, cells, folder):
    (folder / "t.csv").write_text(as_text([[column.name, "x"], *([c, 1] for c in cells)]), "utf-8")
    with connect() as connection:
        rows = typed(connection, folder / "t.csv", Layout("t", (column,)))
        found = connection.execute(f"select {column.name}, fault from ({rows}) order by line")
        return [fault or value for value, fault in found.fetchall()]


@pytest.mark.parametrize("names_end", [False, True])
def test_a_fishing_year_is_two_years_in_a_row(tmp_path, names_end):
    column = Column("year", "year", low=1900, high=2200, names_end=names_end)
    cells = ["2020/21", "2020/2021", "2020-21", "2020 – 2021", "1999/00", "2020.0", "2020/22"]
    assert read_as(column, cells, tmp_path) == [
        *[2021 if names_end else 2020] * 4,
        2000 if names_end else 1999,
        2020,
        "year '2020/22' is not a number, or two years in a row such as 2020/21",
    ]


def test_what_a_formula_leaves_of_a_whole_number_is_whole(tmp_path):
    cells = [1.1 * 100, 4.35 * 100, 0.3 - 0.1 - 0.2, "110.000001"]
    assert read_as(Column("hooks", "whole"), cells, tmp_path) == [
        *(110, 435, 0),
        "hooks '110.000001' is not a whole number",
    ]


def test_a_bad_cell_is_only_null_where_another_column_excuses_it(tmp_path):
    columns = (
        Column("day", "date", optional=True),
        Column("year", "year", optional=True, excused_by="day"),
        Column("metres", "number", optional=True, excused_by="day"),
    )
    rows = "day;year;metres\n2020-06-03;soon;1.200\nNA;soon;7\n;2020/21;7\n"
    (tmp_path / "t.csv").write_text(rows)
    with connect() as connection:
        read = typed(connection, tmp_path / "t.csv", Layout("t", columns))
        found = connection.execute(f"select year, metres, fault[:11] from ({read}) order by line")
        assert found.fetchall() == [(None, None, None), (None, 7, "year 'soon'"), (2020, 7, None)]
