"""Feeds that can be read, and would give a plausible wrong total."""

import numpy as np
import pytest

from bycatch.errors import BycatchError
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
    logbook,
    sets,
    table,
    totals,
)
from small import ask, loaded
from support import ROOT, copy_workspace

RESULTS = "select check_name, result from {data_quality} where result <> 'pass'"
REPORTED = "fishery,species,region,year,dead_discards\n"
EFFORT = "fishery,region,year,effort\n"
MANY_TRIPS = [(year, n) for year in range(2001, 2021) for n in range(1, 7)]


def test_clean_feeds_have_no_finding(tmp_path):
    with loaded(clean(tmp_path)) as answer:
        assert answer(RESULTS) == []
        assert answer(TOTALS) == [pytest.approx((80,))] * 2


def test_hooks_in_thousands_are_told_cause_first(tmp_path):
    clean(tmp_path, logbook=logbook(LANDING.replace("500", "0.5")))
    found = ask(tmp_path, "select check_name, detail from {data_quality} where result = 'warning'")
    names = ["effort_per_set_differs", "observed_effort_above_fleet", "estimate_below_count"]
    assert [name for name, _ in found] == names
    assert found[1][1].endswith("observers saw 4,000 and the whole fleet has 40")


def test_a_unit_that_changes_in_one_year_is_found(tmp_path):
    trip_totals = logbook(LANDING.replace("500", "5000"), trips=TRIPS[4:])
    clean(tmp_path, logbook={"2019": logbook(trips=TRIPS[:4]), "2020": trip_totals})
    assert findings(tmp_path, "effort") == {
        "effort_per_set_differs": (
            "bottom_longline in 2020: 5000 a set in the logbook, and 500 by the observers"
        )
    }


def test_annual_effort_in_another_unit_is_found(tmp_path):
    found = findings(clean(tmp_path, annual_effort=EFFORT + "L,gulf_of_mexico,2019,20"), "effort")
    assert found.keys() == {"annual_effort_differs", "observed_effort_above_fleet"}


@pytest.mark.parametrize(
    ("rows", "times"),
    [(catch(KEPT, DEAD, KEPT, DEAD), 2), (catch() + 2 * catch().partition("\n")[2], 3)],
)
def test_catch_rows_that_all_repeat_are_reported(tmp_path, rows, times):
    detail = findings(clean(tmp_path, observer_catch=rows), "catch_row")["catch_rows_repeated"]
    assert f"line 2: every row comes {times} times over in 8 of 8 trips" in detail


@pytest.mark.parametrize("mean", [0.5, 2, 20])
def test_a_row_per_animal_is_no_repeat_unless_a_year_is_pasted_twice(tmp_path, mean):
    rng = np.random.default_rng(1)
    rows = [
        f"{year}-{n},1,{species},dead,1\n"
        for year, n in MANY_TRIPS
        for species in ("bull", "tiger", "lemon", "nurse", "silky", "spinner")
        for _ in range(rng.poisson(mean))
    ]
    text = catch(trips=[]) + "".join(rows)
    clean(tmp_path, observer_sets=sets(trips=MANY_TRIPS), observer_catch=text)
    assert findings(tmp_path, "catch_row") == {}
    text += "".join(row for row in rows if row.startswith("2007"))
    clean(tmp_path, observer_sets=sets(trips=MANY_TRIPS), observer_catch=text)
    assert "trips of 2007, so 50%" in findings(tmp_path, "catch_row")["catch_rows_repeated"]


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (catch() + catch(trips=TRIPS[4:]).partition("\n")[2], "in 4 of 4 trips of 2020"),
        (catch(KEPT, DEAD, DEAD), "every discard comes 2 times over in 8 of 8"),
        (catch(DEAD, DEAD, DEAD.replace("great_hammerhead", "bull")), "every great_hammerhead d"),
        (catch(KEPT, *[DEAD.replace(",2", ",1")] * 2), None),
        (catch() + catch(DEAD, trips=TRIPS[:1]).partition("\n")[2], None),
    ],
    ids=["one year", "the discards", "one species", "a row per animal", "a single repeat"],
)
def test_a_part_of_the_catch_that_repeats_is_reported(tmp_path, rows, words):
    found = findings(clean(tmp_path, observer_catch=rows), "catch_row")
    assert words in found["catch_rows_repeated"] if words else found == {}


def test_a_group_that_sums_its_species_in_the_catch_is_reported(tmp_path):
    def found(count):
        clean(tmp_path, observer_catch=catch(DEAD, f"{{trip}},1,hammerheads,dead,{count}"))
        (tmp_path / "bycatch.yml").unlink()
        return findings(tmp_path, "total_row")

    assert "is the sum of its species 8 times in 8" in found(2)["rows_like_totals"]
    assert found("{n}") == {}


def test_catch_that_is_cut_short_is_found_without_an_earlier_refresh(tmp_path):
    found = findings(clean(tmp_path, observer_catch=catch(trips=TRIPS[:5])), "set")
    assert found == {
        "trips_without_catch_rows": "3 of the 4 trips of 2020, against 0% in other years"
    }
    rare = catch(DEAD, trips=TRIPS[:5])
    assert findings(clean(tmp_path, observer_catch=rare), "set") == {}


def test_some_vessels_that_count_hooks_in_thousands_are_found(tmp_path):
    rows = logbook() + "X,V9,2020-06-20,3,L,5,10,0.5,sandbar,900"
    detail = findings(clean(tmp_path, logbook=rows), "effort")["effort_per_set_differs"]
    assert "in 2020: 1 of 5 trips have under 10 hooks a set" in detail


@pytest.mark.parametrize(
    ("efforts", "words"),
    [
        ((20, 25, 20000, 30000), "20,000 in 2013, but 25 in 2012"),
        ((20000, 250000, 20000, 30000), "250,000 in 2012, but at most 30,000 in any other year"),
        ((900, 20000, 0, 90000), None),
    ],
)
def test_annual_effort_out_of_scale_with_other_years_is_found(tmp_path, efforts, words):
    rows = (f"L,atlantic,{year},{n}\n" for year, n in enumerate(efforts, 2011))
    found = findings(clean(tmp_path, annual_effort=EFFORT + "".join(rows)), "unit")
    assert found["effort_jumps"].endswith(words) if words else found == {}


def test_observed_hooks_out_of_scale_are_found(tmp_path):
    hundreds = sets(SET.replace("500", "5"), trips=TRIPS[4:]).partition("\n")[2]
    observed = sets(trips=TRIPS[:4]) + hundreds + "X,1,V1,2019-06-20,L,commercial,5,18000"
    found = findings(clean(tmp_path, observer_sets=observed), "unit")
    assert found["effort_jumps"].endswith("5 in 2020, but 500 in 2019")
    assert "line 10: 18,000 hooks, where 500 is usual, are 90%" in found["dominant_sets"]


def test_a_fault_of_one_year_is_not_lost_among_the_others(tmp_path):
    trips = [(year, n) for year in range(1961, 2021) for n in range(1, 7)]
    by_set = logbook(*[LANDING.replace(",10,", ",1,")] * 10, trips=[(1960, 1)])
    one_number = logbook(LANDING.replace("{trip}", "X"), trips=[(1959, n) for n in (1, 2, 3)])
    clean(tmp_path, logbook={"1": logbook(trips=trips), "2": by_set, "3": one_number})
    found = "select check_name, is_minor, detail from {int_feed_findings}"
    warned = {name: detail for name, is_minor, detail in ask(tmp_path, found) if not is_minor}
    assert "bottom_longline in 1960 do" in warned["repeated_keys"]
    assert "may stand for 3 trips" in warned["trips_with_several_landings"]


def test_a_logbook_with_a_row_per_set_is_reported(tmp_path):
    one_set = LANDING.replace(",10,", ",1,")
    rows = logbook(*[one_set, one_set.replace("sandbar", "bull")] * 5)
    detail = findings(clean(tmp_path, logbook=rows), "logbook_row")["repeated_keys"]
    assert "line 2: trip 2019-1" in detail and "effort is 5.0 times" in detail


def test_a_landing_under_two_identifiers_is_reported(tmp_path):
    files = {"1": logbook(), "2": logbook(LANDING.replace("{trip}", "X{trip}"))}
    found = findings(clean(tmp_path, logbook=files), "logbook_row")
    assert found == {"trips_written_two_ways": "2019-1 and X2019-1 in logbook are the same landing"}


@pytest.mark.parametrize(
    ("row", "several"),
    [
        (LANDING.replace("{trip}", "{y}"), "vessels"),
        (LANDING.replace("{trip}", "{y}").replace("{vessel}", "V"), "landing dates"),
    ],
)
def test_one_identifier_for_several_trips_is_reported(tmp_path, row, several):
    detail = f"2 trips have several {several}, such as trip 2019, and may stand for 8 trips"
    found = findings(clean(tmp_path, logbook=logbook(row)), "trip")
    assert found == {"trips_with_several_landings": detail}


def test_a_finding_too_small_to_matter_is_a_note(tmp_path):
    rows = logbook(trips=MANY_TRIPS) + "2001-1,V1,2001-02-21,3,L,5,10,500,bull,9"
    clean(tmp_path, logbook=rows)
    assert dict(ask(tmp_path, RESULTS))["trips_with_several_landings"] == "note"


@pytest.mark.parametrize(
    ("faulty", "detail"),
    [
        (
            MANY_TRIPS[::17],
            "bottom_longline lost 8 of 120 trips, or 7% (8 conflicting_effort), "
            "with 7% of the effort",
        ),
        (
            MANY_TRIPS[:2],
            "bottom_longline in 2001 lost 2 of 6 trips, or 33% (2 conflicting_effort), "
            "with 33% of the effort",
        ),
        ([], None),
    ],
)
def test_trips_lost_to_faults_are_reported(tmp_path, faulty, detail):
    extra = logbook(LANDING.replace("L,5,10", "L,6,4"), trips=faulty).partition("\n")[2]
    clean(tmp_path, logbook=logbook(trips=MANY_TRIPS) + extra)
    assert findings(tmp_path, "lost_trip").get("trips_lost") == detail


@pytest.mark.parametrize(
    ("feed", "text", "place"),
    [
        ("logbook", logbook() + "X,V1,1919-06-20,3,L,5,10,500,sandbar,900", "line 10: 1919"),
        ("observer_sets", sets() + "X,1,V1,2002-06-20,L,commercial,5,500", "line 10: 2002"),
        ("reported_discards", REPORTED + "rod,bull,atlantic,1920,5", "line 2: 1920"),
    ],
)
def test_a_year_far_from_all_others_is_reported_with_its_line(tmp_path, feed, text, place):
    found = findings(clean(tmp_path, **{feed: text}), "year")
    assert found["stray_years"].startswith(f"feeds/{feed}.csv, {place} is far")


def test_observers_and_reports_may_return_after_a_pause(tmp_path):
    observed = sets() + "X,1,V1,2002-06-20,L,commercial,5,500"
    reported = REPORTED + "".join(f"rod,bull,atlantic,{y},5\n" for y in (2003, 2012, 2019, 2020))
    fleet = logbook(trips=MANY_TRIPS)
    clean(tmp_path, observer_sets=observed, logbook=fleet, reported_discards=reported)
    assert findings(tmp_path, "year") == {}


def test_a_total_among_the_regions_stops_the_refresh(tmp_path):
    rows = [f"rod,bull,{region},2019,{n}00" for n, region in enumerate(["a", "b", "Total"], 1)]
    clean(tmp_path, reported_discards=REPORTED + "\n".join(rows))
    with pytest.raises(BycatchError, match="line 4: region 'Total' stands for the other rows"):
        check(Workspace(tmp_path))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("rod,bull,a,2019,1 net,bull,a,2019,2 All_gears,bull,a,2019,3", {"total_rows"}),
        ("rod,bull,a,2019,1 rod,bull,b,2019,2 rod,bull,US,2019,3", {"rows_like_totals"}),
        ("rod,bull,a,2019,1 rod,bull,b,2019,2 rod,bull,combined,2019,3", set()),
        ("rod,bull,all,2019,1 rod,bull,all,2020,2 rod,tiger,all,2019,1", set()),
        ("rod,bull,a,2019,1 rod,bull,b,2019,1", set()),
        ("rod,bull,a,2019,9 net,bull,a,2019,5 All_other_gears,bull,a,2019,2", set()),
        ("net,bull,a,2019,9 sport_total,bull,a,2019,70", set()),
        ("rod,bull,a,2019,1 net,bull,a,2019,5 sport_total,bull,a,2019,1", {"rows_like_totals"}),
        ("rod,bull,a,2019,33 rod,bull,b,2019,41 rod,bull,US,2019,75", {"rows_like_totals"}),
        ("rod,bull,a,2019,33 rod,bull,b,2019,41 rod,bull,Total:,2019,90", {"total_rows"}),
        ("rod,bull,a,2019,1 net,bull,b,2019,2 Total,bull,combined,2019,3", {"total_rows"}),
        ("rod,bull,a,2019,1 net,bull,a,2019,2 combined,bull,a,2019,3", {"total_rows"}),
        ("all,bull,a,2019,1 net,bull,b,2019,2", set()),
    ],
)
def test_other_totals_are_told_from_ordinary_rows(tmp_path, rows, expected):
    clean(tmp_path, reported_discards=REPORTED + rows.replace(" ", "\n"))
    assert findings(tmp_path, "total_row").keys() == expected


@pytest.mark.parametrize(("in_sets", "in_catch"), [("1", "01"), ("001", "1")])
def test_leading_zeros_do_not_make_another_set(tmp_path, in_sets, in_catch):
    clean(
        tmp_path,
        observer_sets=sets(SET.replace(",1,", f",{in_sets},")),
        observer_catch=catch(DEAD.replace(",1,", f",{in_catch},")),
    )
    assert totals(tmp_path) == pytest.approx([80, 80])


def test_a_trip_that_has_both_spellings_has_two_sets(tmp_path):
    clean(tmp_path, observer_sets=sets(SET, SET.replace(",1,", ",01,")))
    assert totals(tmp_path) == pytest.approx([40, 40])


def test_longitudes_of_both_signs_stop_until_the_user_chooses(tmp_path):
    header = "trip_id,set_number,set_date,gear,latitude,longitude,hooks"
    observed = table(header, "{trip},1,{day},L,27.5,-88.5,500", "{trip},2,{day},L,19.5,88.5,500")
    with pytest.raises(BycatchError, match=r"line 3: longitude 88\.5 .*{longitude: signed}"):
        check(Workspace(clean(tmp_path, observer_sets=observed)))
    for choice, total in [("signed", 80), ("west", 40)]:
        settings = f"feeds: {{observer_sets: {{longitude: {choice}}}}}"
        assert totals(clean(tmp_path, settings, observer_sets=observed)) == pytest.approx(
            [total] * 2
        )


def test_without_live_discards_only_the_high_scenario_lacks_a_mortality(tmp_path):
    clean(tmp_path, "method: ratio", post_release_mortality=None)
    assert "only the high scenario" in findings(tmp_path, "mortality")["missing_mortality_rates"]


def test_a_year_that_is_given_as_the_date_stands_in_for_it(tmp_path):
    copy_workspace(ROOT / "tests/python/cases/split-date", tmp_path)
    assert totals(tmp_path) == pytest.approx([20])


def test_a_trip_written_as_a_decimal_is_reported(tmp_path):
    rows = logbook() + "7,V,2019-12-25,3,L,5,4,1200,bull,1\n7.0,V,2019-12-25,3,L,5,4,1200,tiger,1"
    found = findings(clean(tmp_path, logbook=rows), "trip")
    assert found == {"trips_written_two_ways": "7 and 7.0 in logbook"}


@pytest.mark.parametrize(
    ("region", "is_reported"),
    [
        ("gulf_of_mexcio", True),
        ("Gulf of Mexico", False),
        ("atlantic", False),  # which the fleet does not fish, but an area leads to
        ("combined", False),
    ],
)
def test_a_misspelt_region_of_reported_discards_is_a_warning(tmp_path, region, is_reported):
    clean(tmp_path, reported_discards=f"{REPORTED}rod,bull,{region},2019,5")
    found = findings(tmp_path, "code")
    assert ("unknown_regions" in found) == is_reported
    assert not is_reported or f"{region} in reported_discards" == found["unknown_regions"]
