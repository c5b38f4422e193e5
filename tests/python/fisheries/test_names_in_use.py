"""Workspaces that had a feed or column of their own before its name was given a meaning."""

import pytest

from clean import clean
from loading import raw
from small import ask, loaded
from support import write_files


def test_an_index_keeps_its_feed_observer_lengths(tmp_path):
    index = "indices: {s: {feed: survey, catch: n, animals: {feed: observer_lengths, key: st}}}"
    clean(tmp_path, index, observer_lengths="st,fork_length\n1,900\n1,800")
    with loaded(write_files(tmp_path, {"feeds/survey.csv": "st,year,n\n1,2020,2"})) as answer:
        assert answer("select count(*) from {stg_index_animals}") == [(2,)]
        assert answer("from {stg_observer_lengths}") == answer("from {int_rejections}") == []


def test_a_year_does_not_bring_back_a_trip_that_lacks_its_date(tmp_path):
    header = "year,gear,area,sets,hooks_per_set"
    files = {
        "feeds/logbook/a.csv": f"trip_id,land_date,{header}\nA,,2019,L,5,1,9",
        "feeds/logbook/b.csv": f"trip_id,{header}\nB,2019,L,5,1,9",
    }
    (clean(tmp_path) / "feeds/logbook.csv").unlink()
    faults = "select trip_id, fault from {stg_logbook} order by all"
    assert ask(write_files(tmp_path, files), faults) == [("A", "land_date is missing"), ("B", None)]


@pytest.mark.parametrize(
    ("cells", "read", "rejected", "notes"),
    [
        (("25%", "150%"), [0.25, 1.5], 0, 0),
        (("high", "40"), [None, None], 0, 1),
        (("5", "40"), [5, None], 1, 0),  # 5 may be 5%, so this is not let through
    ],
)
def test_a_column_cv_that_means_something_else_costs_no_row(tmp_path, cells, read, rejected, notes):
    rows = "".join(f"\nrod,tiger,north,{2019 + at},7,{cv}" for at, cv in enumerate(cells))
    files = {"feeds/reported_discards.csv": f"fishery,species,region,year,dead_discards,cv{rows}"}
    found = "select list(cv order by year), count(fault), (select count(*) from raw.notes)"
    answer = raw(write_files(tmp_path, files), f"{found} from raw.reported_discards")
    assert answer == [[(read, rejected, notes)]]


def test_a_spoiled_condition_or_link_costs_no_row(tmp_path):
    observed = "trip_id,year,gear,area,hooks,logbook_trip_id\nA,2019,L,5,9,#N/A\nA,2019,L,5,9,7"
    catch = "trip_id,species,fate,condition\nA,tiger,dead,#N/A"
    clean(tmp_path, observer_sets=observed, observer_catch=catch)
    assert ask(tmp_path, "from {int_rejections}") == []


def test_a_weight_called_landed_is_not_read_as_a_date(tmp_path):
    clean(tmp_path, logbook="trip_id,year,gear,area,landed\nA,2020,OTB,5,40000")
    write_files(tmp_path, {"lookups/gears.csv": "code,fishery,effort_unit\nOTB,trawl,landed"})
    assert ask(tmp_path, "select year, effort from {logbook_trips}") == [(2020, 40000)]
