"""Files saved twice, joins that lose rows and outlying values, and what only looks like them."""

import re

import duckdb
import numpy as np
import pytest

from bycatch.sources.outliers import far_values, high_codes, low_codes
from loading import raw
from small import as_text, small

pytestmark = pytest.mark.usefixtures("remembered")

HEADER = ("sheet", "boat", "year", "kg")
# Trips 7 to 9 are by a boat that the register lacks, and it has two that never fished.
TRIPS = [(n, "C" if n > 6 else "AB"[n % 2], 2019 + (n > 6), 100 + n) for n in range(10)]
BOATS = "boat,metres\nA,10\nB,20\nX,30\nY,40\n"
LOGBOOK = "select sheet as trip_id, year, 'L' gear, 5 area, kg as pounds "
SUMMED = LOGBOOK.replace("kg as", "sum(kg) as") + "from trips group by all"
INDEX = "indices: {skate: {feed: survey, catch: skate, effort: hooks}}"


def table(rows=TRIPS):
    return as_text([HEADER, *rows])


def notes(folder, files, feed="logbook"):
    replaced = {f"feeds/{feed}.csv": None}
    (found,) = raw(small(folder, replaced | files), "from raw.notes", only=[feed])
    return [note for note in found if note[0] != "unread_files"]


def of_query(folder, sql, files=(), feed="logbook"):
    sources = {"sources/trips.csv": table(), "sources/boats.csv": BOATS} | dict(files)
    return notes(folder, sources | {f"feeds/{feed}.sql": sql}, feed)


@pytest.mark.parametrize(
    "sql",
    [
        LOGBOOK + "from trips join boats using (boat)",
        LOGBOOK + "from boats as b inner join trips as t on b.boat = t.boat",
        LOGBOOK + "from trips, boats where trips.boat = boats.boat",
        LOGBOOK + "from trips join boats using (boat) where metres > 5",
        LOGBOOK + "from trips join boats using (boat) join range(30) on metres = range",
        f"with Joined as (from trips join boats using (boat)) {LOGBOOK} from joined",
    ],
    ids=["using", "reversed", "comma", "filtered", "chain", "named"],
)
def test_a_join_that_loses_trips_is_reported(tmp_path, sql):
    assert of_query(tmp_path, sql) == [
        (
            "rows_lost_in_join",
            "feeds/logbook.sql: 3 of 10 rows of trips (30%) have no match in boats, such as "
            "sources/trips.csv, line 9. With them, the pounds of feeds/logbook.sql would add up to "
            "1,045, not 721.",
        )
    ]


WHOLE = {"sources/boats.csv": BOATS + "C,50\n"}


@pytest.mark.parametrize(
    ("sql", "files"),
    [
        (LOGBOOK + "from trips join boats using (boat)", WHOLE),
        (LOGBOOK + "from trips join boats using (boat) where metres < 15", WHOLE),
        (LOGBOOK + "from trips t join boats b on t.boat = b.boat and b.metres < 15", WHOLE),
        (
            f"with b as (from boats where metres < 15) {LOGBOOK} from trips join b using (boat)",
            WHOLE,
        ),
        (LOGBOOK + "from trips left join boats using (boat)", {}),
        (LOGBOOK + "from trips t join boats b on t.boat = b.boat and year = 2019", {}),
        (f"with j as (from trips join boats using (boat)) {LOGBOOK} from j where year = 2019", {}),
        (LOGBOOK + "from trips join boats using (boat) where boat in (select boat from boats)", {}),
    ],
    ids=["lookup", "where", "on", "filtered_lookup", "left", "own_on", "later_where", "said"],
)
def test_rows_that_are_meant_to_go_raise_no_alarm(tmp_path, sql, files):
    assert of_query(tmp_path, sql, files) == []


@pytest.mark.parametrize("count", ["n", "1"])
@pytest.mark.parametrize(("last", "lost"), [(2, []), (77, ["1 of 4 rows of fish"])])
def test_catch_is_lost_without_its_trip_but_a_trip_needs_no_catch(tmp_path, count, last, lost):
    fish = {"sources/fish.csv": f"sheet,n\n1,2\n1,3\n2,2\n{last},2\n"}
    sql = f"select sheet trip_id, 'cod' species, 'dead' fate, {count} as count"
    sql += " from trips join fish using (sheet)"
    found = of_query(tmp_path, sql, fish, "observer_catch")
    assert re.findall(r"\d+ of \d+ rows of \w+", str(found)) == lost


def twice(folder, rows):
    """The trips in a folder, and then these rows in another format and order of columns."""
    (folder / "sources/trips").mkdir(parents=True)
    copy = duckdb.sql(f"select kg, year, boat, sheet from (values {str(rows)[1:-1]}) t{HEADER}")
    copy.to_parquet(f"{folder}/sources/trips/b.parquet")
    return {"sources/trips.csv": None, "sources/trips/a.csv": table()}


def test_the_same_rows_in_another_order_and_format_are_reported(tmp_path):
    assert of_query(tmp_path, SUMMED, twice(tmp_path, TRIPS[::-1])) == [
        (
            "files_repeated",
            "sources/trips/a.csv and sources/trips/b.parquet are the same. "
            "Without the copies, the pounds of feeds/logbook.sql would add up to 1,045, not 2,090.",
        )
    ]


def test_a_later_extract_that_has_an_earlier_one_in_it_is_reported_until_settled(tmp_path):
    files = twice(tmp_path, [*TRIPS, (10, "A", 2021, 90)])
    ((_, detail),) = of_query(tmp_path, SUMMED, files)
    assert detail.startswith("10 of the 11 rows of sources/trips/b.parquet are in")
    last = LOGBOOK + "from trips qualify _file = max(_file) over (partition by sheet)"
    assert of_query(tmp_path, last, files) == []
    assert of_query(tmp_path, SUMMED, files | {"bycatch.yml": "feeds: {trips: {files: add}}"}) == []


def test_two_sources_with_the_same_rows_are_reported(tmp_path):
    sql = LOGBOOK + "from (from trips union all from more)"
    ((check, _),) = of_query(tmp_path, sql, {"sources/more.csv": table(TRIPS[::-1])})
    assert check == "files_repeated"


def test_copies_in_an_index_feed_and_in_one_whose_files_add(tmp_path):
    def survey(seed, order=1):
        catches = np.random.default_rng(seed).poisson(2, 200)[::order]
        return as_text([("year", "hooks", "skate"), *((2020, 100, n) for n in catches)])

    files = {f"feeds/survey/{seed}.csv": survey(seed) for seed in range(5)} | {"bycatch.yml": INDEX}
    assert notes(tmp_path, files, "survey") == []  # though most of their rows are alike
    ((check, detail),) = notes(tmp_path, {"feeds/survey/x.csv": survey(3, -1)}, "survey")
    assert check == "index_files_repeated"
    assert detail == "feeds/survey/3.csv and feeds/survey/x.csv are the same"

    catch = "trip_id,species,fate,count\nA,cod,dead,1\nB,cod,dead,2\nC,cod,dead,2\n"
    files = {
        "feeds/observer_catch/a.csv": catch,
        "feeds/observer_catch/b.tsv": catch.replace(",", "\t").replace("2\n", "2.0\n"),
        "bycatch.yml": "feeds: {observer_catch: {files: add}}",
    }
    assert [check for check, _ in notes(tmp_path, files, "observer_catch")] == ["files_repeated"]


def with_last(kg):
    return {"sources/trips.csv": table([*TRIPS[:-1], (*TRIPS[-1][:3], kg)])}


@pytest.mark.parametrize(("kg", "total"), [(-99, "1,837"), (9999, "11,935"), (109_000, "110,936")])
def test_an_outlying_value_inside_a_sum_is_reported(tmp_path, kg, total):
    sql = LOGBOOK.replace("kg as", "kg + 100 as") + "from trips"
    assert of_query(tmp_path, sql, with_last(kg)) == [
        (
            "outlying_values",
            f"sources/trips.csv, line 11: kg is {kg}, where the others are 100 to 108. With the "
            f"usual 104 instead, the pounds of feeds/logbook.sql would add up to 2,040, "
            f"not {total}.",
        )
    ]


@pytest.mark.parametrize(
    "sql",
    [
        LOGBOOK.replace("kg as", "nullif(kg, -99) as") + "from trips",
        LOGBOOK.replace("kg as", "greatest(kg, 0) as") + "from trips",
        LOGBOOK + "from trips where kg <> -99",
        LOGBOOK.replace("kg as", "1 as") + "from trips where kg in (-99, 100)",
    ],
    ids=["null", "zero", "left_out", "label"],
)
def test_a_code_that_the_query_deals_with_raises_no_alarm(tmp_path, sql):
    assert of_query(tmp_path, sql, with_last(-99)) == []


@pytest.mark.parametrize(
    ("species", "kg", "share"),
    [
        ("dab", 9999, "98%"),
        ("dab", 14_500, "99%"),
        ("basking_shark", 3000, None),
        ("dab", 400, None),
    ],
)
def test_an_outlying_weight_in_a_plain_feed(tmp_path, species, kg, share):
    rows = [*((n, "dab", "dead", 10 + n) for n in range(12)), (12, species, "dead", kg)]
    files = {
        "feeds/observer_catch.csv": as_text([("trip_id", "species", "fate", "weight"), *rows]),
        "bycatch.yml": "catch_unit: kg",
    }
    told = f"feeds/observer_catch.csv, line 14: weight is {kg}, where the others are 10 to 21."
    expected = [("outlying_values", f"{told} That is {share} of its sum.")] if share else []
    assert notes(tmp_path, files, "observer_catch") == expected


def outlying(values):
    counts = list(zip(*map(np.ndarray.tolist, np.unique_counts(values)), strict=True))
    counts.sort()
    top = counts[::-1]
    return low_codes(counts) + high_codes(top) or far_values(top, np.count_nonzero(values > 0))


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([-999, -99, 0, 5], [-999, -99]),
        ([-999, -9, -2, 5], [-999]),
        ([-99, -97.5, -80], []),  # longitudes
        ([-9, -4, -1, 3], []),  # temperatures
        ([20, 40, 99, 999, 9999], [9999, 999]),
        (range(1000), []),
        ([*range(900), *[999] * 5], [999]),
    ],
)
def test_what_counts_as_a_code(values, expected):
    assert outlying(np.array(values, float)) == expected


SKEWED = {
    "lognormal": lambda rng, n: rng.lognormal(2, 2, n).round(1),
    "pareto": lambda rng, n: (1 + rng.pareto(1, n)).round(),
    "negative_binomial": lambda rng, n: rng.negative_binomial(0.05, 0.01, n),
}


@pytest.mark.parametrize("shape", SKEWED)
def test_skewed_catches_seldom_raise_an_alarm(shape):
    rng = np.random.default_rng(7)
    columns = (SKEWED[shape](rng, rows) for rows in (12, 50, 1000) * 300)
    assert np.mean([bool(outlying(column)) for column in columns]) < 0.02  # 1% of Pareto tails


def test_a_position_is_no_code(tmp_path):
    stations = "year,latitude,depth,hooks,skate\n2020,27.80,1.50,100,0\n2020,27.8,2.25,100,1\n"
    files = {"sources/stations.csv": stations, "bycatch.yml": INDEX[:-2] + ", factors: [depth]}}"}
    assert of_query(tmp_path, "from stations", files, "survey") == []
    files["sources/stations.csv"] = stations.replace("2.25", "1.5")
    ((_, detail),) = of_query(tmp_path, "from stations", files, "survey")
    assert "depth '1.50' loses its last zero" in detail


@pytest.mark.parametrize(
    ("where", "checks"), [("hooks > 0", ["outlying_values"]), ("depth > 0", [])]
)
def test_a_code_in_a_covariate_is_reported_unless_the_index_filters_on_it(tmp_path, where, checks):
    files = {
        "feeds/survey.csv": "year,depth,hooks,skate\n2020,-999,100,0\n2020,30,100,1\n",
        "bycatch.yml": INDEX[:-2] + f", covariates: [depth], where: {where}}}}}",
    }
    assert [check for check, _ in notes(tmp_path, files, "survey")] == checks


def test_a_join_that_loses_much_of_one_year_in_many_is_reported(tmp_path):
    trips = [(n, "C" if n > 196 else "A", 2001 + n // 10, 100) for n in range(200)]
    sql = LOGBOOK + "from trips join boats using (boat)"
    ((_, detail),) = of_query(tmp_path, sql, {"sources/trips.csv": table(trips)})
    assert detail.endswith("feeds/logbook.sql would give 10 rows for 2020, not 7.")


def test_subtotals_behind_a_sum_are_reported_until_left_out(tmp_path):
    hauls = "sheet,year,haul,kg\n1,2020,1,10\n1,2020,2,20\n1,2020,3,15\n1,2020,Total,45\n"
    files = {"sources/trips.csv": hauls + "2,2020,1,12\n"}
    assert dict(of_query(tmp_path, SUMMED, files))["rows_like_totals"] == (
        "sources/trips.csv, line 5 is called a total. Without such rows, the pounds of "
        "feeds/logbook.sql would add up to 57, not 102."
    )
    for test in ("_line <> 5", "_line = 5"):
        chosen = SUMMED.replace("group", f"where {test} group")
        assert "rows_like_totals" not in dict(of_query(tmp_path, chosen, files))
    lengths = {"sources/trips.csv": "sheet,year,measure,kg\n1,2020,Total,12\n1,2020,Fork,10\n"}
    assert of_query(tmp_path, SUMMED, lengths) == []
