"""Rejected and superseded rows: where they are reported, and what they take with them."""

import pytest

from bycatch.warehouse.check import check
from bycatch.workspace import Workspace
from small import CATCH, LENIENT, LOGBOOK, SETS, as_text, ask, loaded, rows_of, small

pytestmark = pytest.mark.usefixtures("remembered")

REJECTIONS = "select feed, line, reason from {int_rejections} order by all"
LEFT_OUT = (
    "select trip_id, set_number from {observed_sets} where exclusion_reason is not null "
    "order by all"
)
DEAD = """
    select n, m, animals from {observer_strata}
    where (fishery, species, fate, region, pooling)
        = ('bottom_longline', 'scalloped_hammerhead', 'dead', 'combined', 'pooled')"""


def test_lines_are_those_of_the_file_whatever_stands_above(tmp_path):
    catch = """
        Title

        trip_id,set_number,species,disposition,count,remarks
        A,1,bull,kept,1,"two
        lines"

        A,2,bull,kept,x,
        Z,1,bull,kept,1,
    """
    assert ask(small(tmp_path, {"feeds/observer_catch.csv": catch}), REJECTIONS) == [
        ("observer_catch", 7, "count 'x' is not a number"),
        ("observer_catch", 8, "set 1 of trip Z is not in observer_sets"),
    ]


def test_lines_are_right_in_large_files_that_are_read_in_parallel(tmp_path):
    header, rows = CATCH.partition("\n")[0] + "\n", 700_000
    body = "A,1,scalloped_hammerhead,kept,1\n" * rows
    files = {
        "feeds/observer_catch.csv": None,
        "feeds/observer_catch/1.csv": (
            header + body.replace("A", "B") + "B,1,bull,kept,x\n"
        ).encode(),
        "feeds/observer_catch/2.csv": (
            "Title\n" + header + body + "Z,1,bull,kept,1\n" + body
        ).encode(),
    }
    rejected = ask(
        small(tmp_path, files), "select file[-5], line from {int_rejections} order by all"
    )
    assert rejected == [("1", rows + 2), ("2", rows + 3)]


BAD_CATCH = {  # by trip: the row, and the sets that it takes with it
    "C": ("C,2,bull,kept,-1", "2"),
    "D": ("D,2,bull,kept,1,200", "2"),
    "E": ("E,2,bull,kept,1,", "2"),
    "F": ("F,2,bull", "2"),
    "H": ("h,02,bull,kept,1", "2"),
    "I": ("I,9,bull,kept,1", ""),
    "J": ("J,,bull,kept,1", "12"),
}


def test_a_set_with_a_rejected_catch_row_is_left_out_whole(tmp_path):
    sets = "".join(f"{t},{n},V1,2019-06-03,L,,2880,1000\n" for t in BAD_CATCH for n in (1, 2))
    catch = "".join(f"{row}\n" for row, _ in BAD_CATCH.values())
    catch += "".join(f"{trip},2,scalloped_hammerhead,discarded_dead,10\n" for trip in BAD_CATCH)
    files = {"feeds/observer_sets.csv": SETS + sets, "feeds/observer_catch.csv": CATCH + catch}
    with loaded(small(tmp_path, files)) as answer:
        assert [line for _, line, _ in answer(REJECTIONS)] == list(range(10, 17))
        assert answer(LEFT_OUT) == [(t, n) for t, (_, lost) in BAD_CATCH.items() for n in lost]
        # Beside the usual 4 sets, 2 of them with 6 animals, 7 are left. Only I's second has catch.
        assert answer(DEAD) == [(11, 3, 16)]


UNUSABLE_SETS = {
    "C,1,V1,2019-06-14,L,commercial,2880,0": "hooks is missing or 0",
    "D,1,V1,2019-06-14,L,commercial,,100": "no region, area, or latitude and longitude",
    "E,1,V1,2019-06-14,L,survey,2880,100": "program 'survey' is not commercial or research",
}


@pytest.fixture(scope="module")
def spoiled(tmp_path_factory):
    """Line 9 of the sets conflicts with set A 2, 10 repeats A 1, and those below are unusable."""
    copies = (
        "A,2,V1,2019-06-14,L,commercial,2880,501\nA,1,V1,6/3/2019,bottom_longline,,2880,1000.0\n"
    )
    bad_trips = "007,V1,2019-06-03,2,L,2880,4,1200,SHARK, BULL,5\nnew,V1,never,2,L,5,1,1,bull,5\n"
    files = {
        "feeds/observer_sets.csv": SETS + copies + "\n".join(UNUSABLE_SETS),
        "feeds/logbook.csv": LOGBOOK + bad_trips,
    }
    with loaded(small(tmp_path_factory.mktemp("spoiled"), files)) as answer:
        yield answer


def test_conflicting_and_unusable_sets_are_rejected_with_their_catch(spoiled):
    conflict = "conflicts with another row for this trip_id, set_number: lines 3, 9"
    assert [row for row in spoiled(REJECTIONS) if row[0] != "logbook"] == [
        ("observer_catch", 5, "set 2 of trip A was rejected"),
        ("observer_sets", 3, conflict),
        ("observer_sets", 9, conflict),
        *(("observer_sets", *found) for found in enumerate(UNUSABLE_SETS.values(), start=11)),
    ]


def test_an_identical_copy_of_a_set_counts_once_and_a_conflicting_one_never(spoiled):
    # A 1, A 3 and B 1 are left, and only A 1 has catch.
    assert spoiled(DEAD) == [(3, 1, 2)]
    counts = "select rows_read, rows_used, rows_superseded, rows_rejected from {feed_files}"
    assert spoiled(counts + " where feed = 'observer_sets'") == [(12, 6, 1, 5)]


def test_a_rejected_logbook_row_excludes_its_whole_trip(spoiled):
    trips = "select trip_id, gear from {logbook_trips} where exclusion_reason = 'rejected_row'"
    assert sorted(spoiled(trips)) == [("007", "L"), ("new", "L")]


@pytest.fixture(scope="module")
def rearranged(tmp_path_factory):
    """The logbook is in two files, and the catch has its columns in reverse."""
    later = LOGBOOK.partition("\n")[0] + "\n007,V1,2019-06-03,2,L,2880,3,100,bull,9"
    catch = as_text(row[::-1] for row in rows_of(CATCH)) + "1,kept,SHARK, BULL,2,A"
    files = {
        "feeds/observer_catch.csv": catch,
        "feeds/logbook.csv": None,
        "feeds/logbook/part2.csv": LOGBOOK.replace("1500.5", "unreadable"),
        "feeds/logbook/part10.tsv": later.replace(",", "\t"),
        "feeds/logbook/~$part10.xlsx": "Excel's lock file",
    }
    with loaded(small(tmp_path_factory.mktemp("rearranged"), files)) as answer:
        yield answer


def test_a_ragged_row_finds_its_set_when_the_identifiers_come_last(rearranged):
    assert rearranged(LEFT_OUT) == [("A", "2")]


def test_a_trip_in_a_later_file_replaces_its_earlier_rows(rearranged):
    assert rearranged("select effort from {logbook_trips} where trip_id = '007'") == [(300,)]
    counts = "select * exclude (feed, sha256) from {feed_files} where feed = 'logbook'"
    assert rearranged(counts) == [
        ("feeds/logbook/part2.csv", 5, 3, 2, 0),
        ("feeds/logbook/part10.tsv", 1, 1, 0, 0),
    ]


def test_check_reports_what_the_feeds_show(tmp_path):
    files = LENIENT | {
        "feeds/observer_catch.csv": CATCH + "A,1,wobbegong,eaten,\nA,1,bull,,1\n,1,bull,kept,1\n",
        "feeds/observer_sets.csv": (SETS + "C,1,Zoë,2018-06-14,L,commercial,9999,5\n").encode(
            "cp1252"
        ),
        "feeds/logbook.csv": LOGBOOK.replace("GN", "H").replace("days_away", "day_away"),
        "feeds/reported_discard.csv": "x",
    }
    found = {
        c["check_name"]: c["detail"] for c in check(Workspace(small(tmp_path, files))).data_quality
    }
    assert found == {
        "absent_columns": "feeds/logbook.csv has no days_away. Not read: day_away",
        "assumed_encoding": "feeds/observer_sets.csv, line 9: not UTF-8, so read as Windows-1252",
        "catch_of_unknown_set": "feeds/observer_catch.csv, line 12",
        "empty_values": "feeds/observer_catch.csv: an empty count is taken as 1",
        "rejected_rows": "feeds/observer_catch.csv",
        "sets_left_out": "unknown_area (commercial sets, with 0 discards)",
        "unknown_areas": "9999 in observer_sets",
        "unknown_dispositions": (
            "eaten in observer_catch; empty or written as unknown in observer_catch"
        ),
        "unknown_gears": "H in logbook",
        "unknown_species": "red_grouper in logbook; wobbegong in observer_catch",
        "unread_files": "feeds/reported_discard.csv is not read. Did you mean 'reported_discards'?",
        "years_without_catch_rows": "2018",
        "years_without_effort": "gillnet atlantic 2019",
        "years_without_observers": "bottom_longline atlantic 2020; bottom_longline combined 2020",
    }
