"""Folders in which a later file replaces trips, and may not have been meant to."""

from collections import defaultdict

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
    TOTALS,
    TRIPS,
    catch,
    clean,
    findings,
    findings_by_case,
    logbook,
    of_case,
    sets,
    table,
)
from small import loaded

SPLIT = {"discards": catch(DEAD), "kept": catch(KEPT)}
ALIVE = DEAD.replace("discarded_dead", "discarded_alive")
ONE_DEAD = DEAD.replace(",2", ",1")
NUMBERED = LANDING.replace("{trip}", "{n}")
# A feed, its first file, and the file that replaces it.
PAIRS = {
    "species": ("observer_catch", catch(), catch(KEPT)),
    "fates": ("observer_catch", catch(DEAD), catch(ALIVE)),
    "rows": ("observer_catch", catch(DEAD, DEAD, DEAD), catch(DEAD)),
    "sets": ("observer_sets", sets(), sets(SET.replace(",1,", ",2,"))),
    "landings": ("logbook", logbook(), logbook(LANDING.replace("sandbar", "bull"))),
    "gears": ("logbook", logbook(), logbook(LANDING.replace(",L,", ",GN,"))),
    "one row": ("observer_catch", catch(), catch(KEPT, trips=TRIPS[:1])),
    "another fate": ("observer_catch", catch(), catch(KEPT, ALIVE)),
    "other words": (
        "observer_catch",
        catch(KEPT, ONE_DEAD, ONE_DEAD),
        catch(KEPT.replace("10", "7"), "{trip},01,Sphyrna mokarran,DD,2"),
    ),
    "other vessels": ("logbook", logbook(), logbook(LANDING.replace("{vessel}", "S{n}"))),
    "restart": ("logbook", logbook(NUMBERED, trips=TRIPS[:4]), logbook(NUMBERED, trips=TRIPS[4:])),
}


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    feeds = defaultdict(dict)
    for case, (feed, *texts) in PAIRS.items():
        for text in texts:
            feeds[feed][f"part{len(feeds[feed])}"] = of_case(case, text)
    folder = clean(tmp_path_factory.mktemp("resent"), **feeds)
    return findings_by_case(folder, "resent", "stg_resent_rows", "entry like 'trip {}:%'", PAIRS)


def test_kept_and_discarded_catch_in_two_files_stop_until_the_user_chooses(tmp_path):
    with pytest.raises(BycatchError, match=r"lacks 8 of their 8 rows.*observer_catch: {files: add"):
        check(Workspace(clean(tmp_path, observer_catch=SPLIT)))
    for choice, total in [("add", 80), ("replace", 0)]:
        clean(tmp_path, f"feeds: {{observer_catch: {{files: {choice}}}}}", observer_catch=SPLIT)
        with loaded(tmp_path) as answer:
            assert answer(TOTALS) == [pytest.approx((total,))] * 2
            assert answer("from {int_resent_findings} where rows_affected") == []


@pytest.mark.parametrize(
    ("case", "gone"),
    [
        ("species", "great_hammerhead discarded_dead of trip species:2019-1"),
        ("fates", "great_hammerhead discarded_dead"),
        ("rows", "great_hammerhead"),
        ("sets", "the set 1 of 2019 of trip"),
        ("landings", "sandbar by bottom"),
        ("gears", "by bottom_longline"),
    ],
)
def test_any_split_stops(found, case, gone):
    assert list(found[case]) == ["files_split"] and gone in found[case]["files_split"]


@pytest.mark.parametrize(
    ("case", "lost"), [("one row", "1 of their 2"), ("another fate", "8 of their 16")]
)
def test_a_correction_that_drops_rows_only_warns(found, case, lost):
    assert list(found[case]) == ["trips_partly_resent"]
    assert lost in found[case]["trips_partly_resent"]


def test_the_same_catch_in_other_words_or_figures_is_no_finding(found):
    assert found["other words"] == {}


def test_other_trips_under_the_same_identifiers_are_reported(found):
    assert "replaces 8 trips" in found["other vessels"]["trip_ids_reused"]


def test_trip_numbers_that_restart_each_year_are_named_in_the_stop(found):
    assert "make them unique" in found["restart"]["files_split"]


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
