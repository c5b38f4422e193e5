"""Refreshes whose feeds shrank. `check` judges as a refresh does, and is quicker."""

import json
import shutil
from itertools import product

import pytest

import quick
from bycatch.cli import main
from bycatch.errors import HeldError
from bycatch.warehouse.check import check
from bycatch.workspace import Workspace
from small import CATCH, LOGBOOK, SETS
from support import ROOT, copy_workspace, query, write_files

CASES = ROOT / "tests" / "python" / "cases"

# Ten years of four trips, each with 5,000 hooks and one observed set.
TRIPS = list(product(range(2010, 2020), range(4)))
INDEX = "indices: {catches: {feed: survey, catch: fish}}\n"
STRICTER = INDEX + "fisheries: {bottom_longline: {max_sets: 9}}"


def feed(header, row, trips=TRIPS):
    rows = (row.format(trip=f"{year}-{n}", year=year, n=n) for year, n in trips)
    return "\n".join([header.partition("\n")[0], *rows]) + "\n"


def logbook(trips=TRIPS, sets=10, species="sandbar"):
    return feed(LOGBOOK, f"{{trip}},V{{n}},{{year}}-06-20,3,L,5,{sets},500,{species},900", trips)


def observed(trips=TRIPS):
    return {
        "feeds/observer_sets.csv": feed(
            SETS, "{trip},1,V{n},{year}-06-19,L,commercial,5,500", trips
        ),
        "feeds/observer_catch.csv": feed(CATCH, "{trip},1,bull,discarded_dead,2", trips),
    }


def without(*gone):
    return [trip for trip in TRIPS if trip not in gone]


def yearly(header, row, years):
    return feed(header, row, [(year, 0) for year in years])


def reported(years):
    return yearly(
        "fishery,species,region,year,dead_discards", "sport,bull,atlantic,{year},9", years
    )


def effort(years):
    return yearly("fishery,region,year,effort", "L,gulf_of_mexico,{year},20000", years)


FLEET = {
    "bycatch.yml": INDEX,
    "feeds/logbook/1.csv": logbook(),
    "feeds/logbook/2.csv": logbook(TRIPS[20:]),  # sent again
    **observed(),
    "feeds/annual_effort.csv": effort(range(1990, 2010)),
    "feeds/reported_discards.csv": reported(range(2000, 2020)),
    "feeds/survey.csv": feed("year,fish", "{year},{n}"),
}


def only_logbook(text):
    return {"feeds/logbook/1.csv": text, "feeds/logbook/2.csv": None}


def one_trip_less_in(years):
    return only_logbook(logbook(without(*((year, 0) for year in years))))


@pytest.fixture
def fleet(build_once, tmp_path):
    published = build_once("fleet", lambda to: quick.refresh(write_files(to, FLEET)))
    return copy_workspace(published, tmp_path / "fleet")


def names(losses):
    return [(loss["measure"], loss["feed"] or loss["year"]) for loss in losses]


CHANGES = {
    "a tenth of the rows and a quarter of a year, in merged files": (
        one_trip_less_in(range(2010, 2014)),
        [],
    ),
    "one row more": (one_trip_less_in(range(2010, 2015)), [("rows", "logbook")]),
    "a larger allowance, which leaves the rule for years": (
        only_logbook(logbook(TRIPS[6:])) | {"bycatch.yml": INDEX + "max_feed_loss: 0.5"},
        [("logbook effort", 2010), ("logbook effort", 2011)],
    ),
    "holding off": (only_logbook(logbook(TRIPS[30:])) | {"bycatch.yml": "max_feed_loss: 1"}, []),
    "a later file with less effort": (
        {"feeds/logbook/3.csv": logbook(TRIPS[-4:], sets=7)},
        [("logbook effort", 2019)],
    ),
    "half a year's sets": (observed(TRIPS[2:]), [("observed sets", 2010)]),
    "removed feeds": (
        {"feeds/reported_discards.csv": None, "feeds/survey.csv": None},
        [("rows", "reported_discards"), ("rows", "survey")]
        + [("reported discards", year) for year in range(2000, 2020)],
    ),
    "one year of each small feed": (
        {
            "feeds/annual_effort.csv": effort(range(1991, 2010)),
            "feeds/reported_discards.csv": reported(range(2001, 2020)),
        },
        [("effort", 1990), ("reported discards", 2000)],
    ),
    "an index and its feed removed": ({"bycatch.yml": "", "feeds/survey.csv": None}, []),
    "a setting alone": ({"bycatch.yml": STRICTER}, []),
    "a setting and growth": (
        {
            "bycatch.yml": INDEX + "fisheries: {bottom_longline: {estimate: false}}",
            "feeds/logbook/3.csv": logbook([(2020, 0)]),
        },
        [],
    ),
    "a setting that hides a loss in the feed": (
        {"bycatch.yml": STRICTER, "feeds/logbook/3.csv": logbook(TRIPS[:2], species="tuna")},
        [("logbook effort", 2010)],
    ),
    "growth that makes outliers of the old trips": (
        {"feeds/logbook/3.csv": logbook([(2020, n) for n in range(9000)], sets=2)},
        [],
    ),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.slow
def test_what_holds(fleet, change):
    files, expected = CHANGES[change]
    assert names(check(Workspace(write_files(fleet, files))).held) == expected


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        (
            "feed-shrinks",
            [("rows", "logbook"), ("rows", "observer_catch"), ("logbook effort", 2020)],
        ),
        ("catch-header-only", [("rows", "observer_catch")]),
        ("logbook-lacks-first-year", [("rows", "logbook"), ("logbook effort", 2019)]),
    ],
)
def test_a_held_refresh_publishes_nothing(build_once, tmp_path, capsys, case, expected):
    clean = build_once("clean", lambda to: quick.refresh(copy_workspace(CASES / "clean", to)))
    copy_workspace(CASES / case, copy_workspace(clean, tmp_path))
    with quick.without_dbt():
        assert main(["refresh", str(tmp_path), "--json", "--force"]) == 1
    out, error = capsys.readouterr()
    outcome = json.loads(out)
    assert (outcome["status"], names(outcome["held"])) == ("failed", expected)
    assert "--accept" in error
    assert all(loss["detail"] in error for loss in outcome["held"])
    assert [path.name for path in tmp_path.glob("*.duckdb")] == ["warehouse.duckdb"]
    assert (tmp_path / "warehouse.duckdb").read_bytes() == (clean / "warehouse.duckdb").read_bytes()


@pytest.mark.slow
def test_small_steps_are_warned_of_and_an_accepted_loss_is_recorded(fleet, capsys):
    def refresh(gone, *flags):
        write_files(fleet, {"feeds/survey.csv": feed("year,fish", "{year},{n}", TRIPS[gone:])})
        with quick.without_dbt():
            assert main(["refresh", str(fleet), *flags]) == 0
        return capsys.readouterr().out

    assert "Warning" not in refresh(3, "--accept")
    assert "too small to hold a refresh, from 40 rows at refresh 1 to 34" in refresh(6)
    printed = refresh(17, "--accept")
    assert "survey: its rows fell by 32.4%, from 34 to 23." in printed
    assert "Warning" not in printed + refresh(18)
    history = query(fleet, "select accepted, held from refreshes")
    assert [row["accepted"] for row in history] == [False, False, False, True, False]
    (loss,) = json.loads(history[3]["held"])
    assert (loss["feed"], loss["before"], loss["now"]) == ("survey", 34, 23)


@pytest.mark.slow
def test_a_feed_that_is_a_query_is_held_for_its_sources_too(tmp_path):
    query = {"feeds/logbook.sql": "from landings", "sources/landings.csv": logbook()}
    quick.refresh(write_files(tmp_path, observed() | query))
    write_files(tmp_path, {"sources/landings.csv": logbook(TRIPS[5:])})
    assert names(check(Workspace(tmp_path)).held) == [
        ("rows", "logbook"),
        ("rows", "sources/landings"),
        ("logbook effort", 2010),
    ]


def test_check_says_that_a_refresh_would_be_held(fleet, capsys):
    shutil.rmtree(fleet / "feeds/logbook")
    assert main(["check", str(fleet)]) == 0
    printed = capsys.readouterr().out
    assert "would be held" in printed
    assert "bottom_longline has lost 2010" in printed
    assert "Nothing here would stop" not in printed


def test_a_cut_file_of_sets_is_named_before_the_catch_that_it_strands(fleet):
    write_files(fleet, {"feeds/observer_sets.csv": observed(TRIPS[:10])["feeds/observer_sets.csv"]})
    with pytest.raises(HeldError) as raised:
        check(Workspace(fleet))
    assert str(raised.value).startswith("observer_sets: its rows fell by 75.0%, from 40 to 10.")
    assert names(raised.value.held) == [("rows", "observer_sets")]
