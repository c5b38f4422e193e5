"""Joins that multiply rows behind a sum, and those that are meant to find several partners."""

import pytest

from loading import raw
from small import small

pytestmark = pytest.mark.usefixtures("remembered")

# Trips 1 to 3 have two days each. Boat A lands 460 kg of the 560.
DAYS = "trip,boat,year,kg\n1,A,2020,100\n1,A,2020,110\n2,A,2021,120\n2,A,2021,130\n"
DAYS += "3,B,2021,40\n3,B,2021,60\n"
BOATS = "boat,metres,factor\nA,10,1\nB,20,1\n"
SELECT = "select trip as trip_id, year, 'L' gear, 5 area, "
SUMMED = SELECT + "sum(kg) as pounds from days join boats using (boat) group by all"
BY_YEAR = "boat,listed,is_last\nA,2020,no\nA,2021,yes\nB,2020,no\nB,2021,yes\n"


def notes(folder, sql, feed="logbook", **sources):
    files = {f"sources/{name}.csv": text for name, text in ({"days": DAYS} | sources).items()}
    files |= {f"feeds/{feed}.csv": None, f"feeds/{feed}.sql": sql}
    told = "select detail from raw.notes where check_name = 'query_rows_repeated'"
    return [detail for (detail,) in raw(small(folder, files), told, only=[feed])[0]]


@pytest.mark.parametrize(
    ("sql", "again"),
    [
        (SUMMED, "A,10,1"),
        (SUMMED.replace("join", "left join").replace("group", "where metres > 5 group"), "A,11,1"),
        (SUMMED.replace("(kg)", "(kg * factor)"), "A,10,1"),
        (
            SELECT + "sum(kg) pounds from boats b, days d where b.boat = d.boat group by all",
            "A,9,1",
        ),
        (
            "with j as (select *, kg * 1 as live from days join boats using (boat)) "
            f"{SELECT} sum(live) as pounds from j group by all",
            "A,10,1",
        ),
        (
            SELECT + "kg as pounds, days._file, days._line from days join boats using (boat)",
            "A,9,1",
        ),
    ],
    ids=["copy", "other_values", "factor", "comma", "named", "no_sum"],
)
def test_a_key_that_a_lookup_has_twice_is_reported(tmp_path, sql, again):
    assert notes(tmp_path, sql, boats=BOATS + again) == [
        "feeds/logbook.sql: boats has several rows for one boat, such as sources/boats.csv, line "
        "4, so rows of days count more than once. With one for each, the pounds of "
        "feeds/logbook.sql would add up to 560, not 1,020."
    ]


def test_sets_that_are_counted_and_catch_that_is_summed(tmp_path):
    counted = SUMMED.replace("sum(kg) as pounds", "count(*) as sets")
    (detail,) = notes(tmp_path / "sets", counted, boats=BY_YEAR)
    assert detail.endswith("the sets of feeds/logbook.sql would add up to 6, not 12.")
    catch = """select trip as trip_id, 'cod' as species, 'dead' as fate, sum(n) as count
        from fish join trips using (trip) group by all"""
    sources = {"fish": "trip,n\n1,5\n2,7\n", "trips": "trip,port\n1,x\n2,x\n2,y\n"}
    (detail,) = notes(tmp_path / "catch", catch, "observer_catch", **sources)
    assert detail.endswith("would add up to 12, not 19.")


@pytest.mark.parametrize(
    ("sql", "boats"),
    [
        (SUMMED.replace("sum(kg)", "sum(kg), count(*) as sets, sum(metres)"), BOATS),
        (SUMMED.replace("group", "where listed = year group"), BY_YEAR),
        (SUMMED.replace("group", "where is_last = 'yes' group"), BY_YEAR),
        (SUMMED.replace("(kg)", "(if(is_last = 'yes', kg, 0))"), BY_YEAR),
        (SUMMED.replace("join boats", "join (select distinct boat from boats)"), BY_YEAR),
        (SUMMED.replace("sum(kg)", "max(kg)"), BY_YEAR),
        (
            SUMMED.replace("5 area", "area").replace("(kg)", "(kg * share)"),
            "boat,area,share\nA,1,0.5\nA,2,0.5\nB,1,1\n",
        ),
    ],
    ids=["one_to_many", "by_year", "filtered", "chosen", "distinct", "no_effect", "shared_out"],
)
def test_several_partners_that_are_meant_raise_no_alarm(tmp_path, sql, boats):
    assert notes(tmp_path, sql, boats=boats) == []
