"""Folders in which a later file replaces trips, and may not have been meant to."""

import pytest

from bycatch.errors import BycatchError
from bycatch.feeds.file_order import out_of_order
from bycatch.warehouse.check import check
from bycatch.workspace import Workspace
from clean import (
    DEAD,
    KEPT,
    LANDING,
    SET,
    TRIPS,
    catch,
    clean,
    findings,
    logbook,
    sets,
    table,
    totals,
)

SPLIT = {"discards": catch(DEAD), "kept": catch(KEPT)}
ALIVE = DEAD.replace("discarded_dead", "discarded_alive")


def test_kept_and_discarded_catch_in_two_files_stop_until_the_user_chooses(tmp_path):
    with pytest.raises(BycatchError, match=r"lacks 8 of their 8 rows.*observer_catch: {files: add"):
        check(Workspace(clean(tmp_path, observer_catch=SPLIT)))
    for choice, total in [("add", 80), ("replace", 0)]:
        clean(tmp_path, f"feeds: {{observer_catch: {{files: {choice}}}}}", observer_catch=SPLIT)
        assert totals(tmp_path) == pytest.approx([total, total])
        assert findings(tmp_path, "resent") == {}


@pytest.mark.parametrize(
    ("feed", "first", "second", "gone"),
    [
        ("observer_catch", catch(), catch(KEPT), "great_hammerhead discarded_dead of trip 2019-1"),
        ("observer_catch", catch(DEAD), catch(ALIVE), "great_hammerhead discarded_dead"),
        ("observer_catch", catch(DEAD, DEAD, DEAD), catch(DEAD), "great_hammerhead"),
        ("observer_sets", sets(), sets(SET.replace(",1,", ",2,")), "the set 1 of 2019 of trip"),
        ("logbook", logbook(), logbook(LANDING.replace("sandbar", "bull")), "sandbar by bottom"),
        ("logbook", logbook(), logbook(LANDING.replace(",L,", ",GN,")), "by bottom_longline"),
    ],
    ids=["species", "fates", "rows", "sets", "landings", "gears"],
)
def test_any_split_stops(tmp_path, feed, first, second, gone):
    found = findings(clean(tmp_path, **{feed: {"1": first, "2": second}}), "resent")
    assert list(found) == ["files_split"] and gone in found["files_split"]


@pytest.mark.parametrize(
    ("second", "lost"),
    [(catch(KEPT, trips=TRIPS[:1]), "1 of their 2"), (catch(KEPT, ALIVE), "8 of their 16")],
    ids=["a row of one trip", "another fate for the same animals"],
)
def test_a_correction_that_drops_rows_only_warns(tmp_path, second, lost):
    found = findings(clean(tmp_path, observer_catch={"1": catch(), "2": second}), "resent")
    assert list(found) == ["trips_partly_resent"] and lost in found["trips_partly_resent"]


def test_the_same_catch_in_other_words_or_figures_is_no_finding(tmp_path):
    one_each = DEAD.replace(",2", ",1")
    files = {
        "1": catch(KEPT, one_each, one_each),
        "2": catch(KEPT.replace("10", "7"), "{trip},01,Sphyrna mokarran,DD,2"),
    }
    assert findings(clean(tmp_path, observer_catch=files), "resent") == {}


def test_other_trips_under_the_same_identifiers_are_reported(tmp_path):
    files = {"north": logbook(), "south": logbook(LANDING.replace("{vessel}", "S{n}"))}
    found = findings(clean(tmp_path, logbook=files), "resent")
    assert "replaces 8 trips" in found["trip_ids_reused"]


def test_trip_numbers_that_restart_each_year_are_named_in_the_stop(tmp_path):
    row = LANDING.replace("{trip}", "{n}")
    files = {"2019": logbook(row, trips=TRIPS[:4]), "2020": logbook(row, trips=TRIPS[4:])}
    assert "make them unique" in findings(clean(tmp_path, logbook=files), "resent")["files_split"]


@pytest.mark.parametrize(
    ("second", "settings", "is_reported"),
    [
        (7000, "", True),
        (5100, "", False),
        (7000, "feeds: {annual_effort: {files: replace}}", False),
    ],
)
def test_half_years_in_two_files_are_told_from_a_revision(tmp_path, second, settings, is_reported):
    years = [(year, 1) for year in (2018, 2019, 2020)]
    files = {
        name: table("fishery,region,year,effort", f"L,atlantic,{{y}},{effort}", trips=years)
        for name, effort in [("h1", 5000), ("h2", second)]
    }
    found = findings(clean(tmp_path, settings, annual_effort=files), "resent")
    assert list(found) == ["figures_replaced"] * is_reported
    assert all("3 of 3 figures" in detail for detail in found.values())


def test_a_name_without_a_date_does_not_hide_the_others():
    names = ["log_01-10-2021.csv", "log_12-15-2020.csv", "log_2018.csv"]
    assert list(out_of_order(names)) == [tuple(names[:2])]


def test_an_older_file_that_wins_is_named_only_if_it_changes_something(tmp_path):
    files = {"log_01-10-2021": logbook(), "log_12-15-2020": logbook()}
    assert findings(clean(tmp_path, logbook=files), "resent") == {}
    files["log_12-15-2020"] = logbook(LANDING.replace("500", "5000"))
    detail = findings(clean(tmp_path, logbook=files), "resent")["older_file_wins"]
    assert detail.startswith("feeds/logbook/log_12-15-2020.csv comes last") and "8 rows" in detail


@pytest.mark.parametrize(
    ("earlier", "later", "looks_wrong"),
    [
        ("log_01-10-2021", "log_12-15-2020", True),
        ("log_05.01.21", "log_30.12.20", True),
        ("01102021", "12152020", True),
        ("log Jan 2021", "log Nov 2020", True),
        ("log_april", "log_march", True),
        ("03JAN2021", "15DEC2020", True),
        ("Q1_2021", "Q4_2020", True),
        ("corrections", "logbook", True),
        ("logbook", "logbook_old", True),
        ("log_01-10-2021_0930", "log_12-15-2020_1400", True),
        ("log_2019_01-10-2021", "log_2019_12-15-2020", True),
        ("log_2020-12-15", "log_2021-01-10", False),
        ("log_01-10-2020", "log_12-15-2020", False),
        ("201215", "210110", False),
        ("20201215", "20210110", False),
        ("2019", "2019-corrected", False),
        ("all_2020", "fix_2018", False),
        ("part2", "part10", False),
    ],
)
def test_names_that_look_out_of_order(earlier, later, looks_wrong):
    names = f"feeds/logbook/{earlier}.csv", f"feeds/logbook/{later}.csv.gz"
    assert list(out_of_order(names)) == [names] * looks_wrong
