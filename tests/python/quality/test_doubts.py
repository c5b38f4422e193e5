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
    findings_by_case,
    logbook,
    of_case,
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
OF_CASE = "trip_id like '{}:%'"


def test_clean_feeds_have_no_finding(tmp_path):
    with loaded(clean(tmp_path)) as answer:
        assert answer(RESULTS) == []
        assert answer(TOTALS) == [pytest.approx((80,))] * 2


def test_hooks_in_thousands_are_told_cause_first_and_a_small_finding_is_a_note(tmp_path):
    trips = logbook(*(f"{n}-{LANDING}".replace("500", "0.5") for n in range(15)))
    clean(tmp_path, logbook=trips + "0-2019-1,V1,2019-02-21,3,L,5,10,0.5,bull,9")
    found = ask(tmp_path, "select result, check_name, detail from {data_quality}")
    warned = {name: detail for result, name, detail in found if result == "warning"}
    names = ["effort_per_set_differs", "observed_effort_above_fleet", "estimate_below_count"]
    assert list(warned) == names
    assert warned[names[1]].endswith("observers saw 4,000 and the whole fleet has 600")
    assert ("note", "trips_with_several_landings") in [row[:2] for row in found]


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


def repeats(folder, cases, trips=TRIPS):
    """What is said of each case's catch, if anything."""
    clean(
        folder,
        observer_sets={case: of_case(case, sets(trips=trips)) for case in cases},
        observer_catch={case: of_case(case, rows) for case, rows in cases.items()},
    )
    found = findings_by_case(folder, "catch_row", "stg_observer_catch", OF_CASE, cases)
    return {case: said.get("catch_rows_repeated") for case, said in found.items()}


def test_catch_that_repeats_in_whole_or_in_part_is_reported(tmp_path):
    cases = {
        "twice": catch(KEPT, DEAD, KEPT, DEAD),
        "thrice": catch(trips=TRIPS * 3),
        "year": catch(trips=TRIPS + TRIPS[4:]),
        "discards": catch(KEPT, DEAD, DEAD),
        "species": catch(DEAD, DEAD, DEAD.replace("great_hammerhead", "bull")),
        "animals": catch(KEPT, *[DEAD.replace(",2", ",1")] * 2),
        "single": catch() + catch(DEAD, trips=TRIPS[:1]).partition("\n")[2],
    }
    said = repeats(tmp_path, cases)
    assert "twice.csv, line 2: every row comes 2 times over in 8 of 8 trips" in said["twice"]
    assert "thrice.csv, line 2: every row comes 3 times over in 8 of 8 trips" in said["thrice"]
    assert "in 4 of 4 trips of 2020" in said["year"]
    assert "every discard comes 2 times over in 8 of 8" in said["discards"]
    assert "every great_hammerhead d" in said["species"]
    assert said["animals"] is said["single"] is None


def test_a_row_per_animal_is_no_repeat_unless_a_year_is_pasted_twice(tmp_path):
    means, cases = (0.5, 2, 20), {}
    for mean in means:
        rng = np.random.default_rng(1)
        rows = [
            f"{year}-{n},1,{species},dead,1\n"
            for year, n in MANY_TRIPS
            for species in ("bull", "tiger", "lemon", "nurse", "silky", "spinner")
            for _ in range(rng.poisson(mean))
        ]
        cases[f"once{mean}"] = text = catch(trips=[]) + "".join(rows)
        cases[f"pasted{mean}"] = text + "".join(row for row in rows if row.startswith("2007"))
    said = repeats(tmp_path, cases, MANY_TRIPS)
    for mean in means:
        assert said[f"once{mean}"] is None
        assert "trips of 2007, so 50%" in said[f"pasted{mean}"]


def test_a_group_that_sums_its_species_in_the_catch_is_reported(tmp_path):
    counts = {"sum": 2, "own": "{n}"}
    files = {
        case: of_case(case, catch(DEAD, f"{{trip}},1,hammerheads,dead,{count}"))
        for case, count in counts.items()
    }
    (clean(tmp_path, observer_catch=files) / "bycatch.yml").unlink()
    found = findings_by_case(tmp_path, "total_row", "stg_observer_catch", OF_CASE, counts)
    assert "is the sum of its species 8 times in 8" in found["sum"]["rows_like_totals"]
    assert found["own"] == {}


def test_a_reported_group_is_compared_with_its_species_and_not_with_the_effort(tmp_path):
    figures = {"great_hammerhead": 10, "scalloped_hammerhead": 20, "hammerheads": 30}
    rows = "".join(f"L,{species},atlantic,2019,{n}\n" for species, n in figures.items())
    clean(tmp_path, reported_discards=REPORTED + rows, annual_effort=EFFORT + "L,atlantic,2019,900")
    (tmp_path / "bycatch.yml").unlink()
    detail = findings(tmp_path, "total_row")["rows_like_totals"]
    assert "line 4: species 'hammerheads' is the sum of the other rows" in detail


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


def test_annual_effort_out_of_scale_with_other_years_is_found(tmp_path):
    series = {
        "step": (20, 25, 20000, 30000),
        "spike": (20000, 250000, 20000, 30000),
        "real": (900, 20000, 0, 90000),
    }
    rows = (f"L,{name},{y},{n}\n" for name in series for y, n in enumerate(series[name], 2011))
    assert findings(clean(tmp_path, annual_effort=EFFORT + "".join(rows)), "unit") == {
        "effort_jumps": "annual_effort of bottom_longline spike: 250,000 in 2012, but at most "
        "30,000 in any other year; annual_effort of bottom_longline step: 20,000 in 2013, but 25 "
        "in 2012"
    }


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


def test_one_identifier_for_several_trips_and_two_for_one_are_reported(tmp_path):
    by_year = LANDING.replace("{trip}", "{y}")
    cases = {
        "vessels": logbook(by_year),
        "landing dates": logbook(by_year.replace("{vessel}", "V")),
        "decimal": logbook()
        + "7,V,2019-12-25,3,L,5,4,1200,bull,1\n7.0,V,2019-12-25,3,L,5,4,1200,tiger,1",
    }
    clean(tmp_path, logbook={case: of_case(case, rows) for case, rows in cases.items()})
    found = findings_by_case(tmp_path, "trip", "int_trip_reports", OF_CASE, cases)
    for case in ("vessels", "landing dates"):
        detail = f"2 trips have several {case}, such as trip {case}:2019, and may stand for 8 trips"
        assert found[case] == {"trips_with_several_landings": detail}
    assert found["decimal"] == {"trips_written_two_ways": "decimal:7 and decimal:7.0 in logbook"}


def test_trips_lost_to_faults_are_reported(tmp_path):
    """Each case has twenty years of its own."""
    trips = [(year, n) for year in range(1961, 2021) for n in range(1, 7)]
    faulty = trips[120:240:17] + trips[240:242]
    extra = logbook(LANDING.replace("L,5,10", "L,6,4"), trips=faulty).partition("\n")[2]
    clean(tmp_path, logbook=logbook(trips=trips) + extra)
    years = "year - {} between 0 and 19"
    assert findings_by_case(
        tmp_path, "lost_trip", "int_trip_groups", years, (1961, 1981, 2001)
    ) == {
        1961: {},
        1981: {
            "trips_lost": "bottom_longline lost 8 of 120 trips, or 7% (8 conflicting_effort), "
            "with 7% of the effort"
        },
        2001: {
            "trips_lost": "bottom_longline in 2001 lost 2 of 6 trips, or 33% "
            "(2 conflicting_effort), with 33% of the effort"
        },
    }


def test_a_year_far_from_all_others_is_reported_with_its_line(tmp_path):
    clean(
        tmp_path,
        logbook=logbook() + "X,V1,1969-06-20,3,L,5,10,500,sandbar,900",
        observer_sets=sets() + "X,1,V1,2002-06-20,L,commercial,5,500",
        reported_discards=REPORTED + "rod,bull,atlantic,1920,5",
    )
    details = findings(tmp_path, "year")["stray_years"].split("; ")
    assert [detail.partition(" is far")[0] for detail in details] == [
        "feeds/logbook.csv, line 10: 1969",
        "feeds/observer_sets.csv, line 10: 2002",
        "feeds/reported_discards.csv, line 2: 1920",
    ]


def test_observers_and_reports_may_return_after_a_pause(tmp_path):
    observed = sets() + "X,1,V1,2002-06-20,L,commercial,5,500"
    reported = REPORTED + "".join(f"rod,bull,atlantic,{y},5\n" for y in (2003, 2012, 2019, 2020))
    fleet = logbook(trips=MANY_TRIPS)
    clean(tmp_path, observer_sets=observed, logbook=fleet, reported_discards=reported)
    assert findings(tmp_path, "year") == {}


def test_other_totals_are_told_from_ordinary_rows(tmp_path):
    """Each case has two years of its own."""
    expected = {
        "rod,bull,a,Y,1 net,bull,a,Y,2 All_gears,bull,a,Y,3": {"total_rows"},
        "rod,bull,a,Y,1 rod,bull,b,Y,2 rod,bull,US,Y,3": {"rows_like_totals"},
        "rod,bull,a,Y,1 rod,bull,b,Y,2 rod,bull,combined,Y,3": set(),
        "rod,bull,all,Y,1 rod,bull,all,Z,2 rod,tiger,all,Y,1": set(),
        "rod,bull,a,Y,1 rod,bull,b,Y,1": set(),
        "rod,bull,a,Y,9 net,bull,a,Y,5 All_other_gears,bull,a,Y,2": set(),
        "net,bull,a,Y,9 sport_total,bull,a,Y,70": set(),
        "rod,bull,a,Y,1 net,bull,a,Y,5 sport_total,bull,a,Y,1": {"rows_like_totals"},
        "rod,bull,a,Y,33 rod,bull,b,Y,41 rod,bull,US,Y,75": {"rows_like_totals"},
        "rod,bull,a,Y,33 rod,bull,b,Y,41 rod,bull,Total:,Y,90": {"total_rows"},
        "rod,bull,a,Y,1 net,bull,b,Y,2 Total,bull,combined,Y,3": {"total_rows"},
        "rod,bull,a,Y,1 net,bull,a,Y,2 combined,bull,a,Y,3": {"total_rows"},
        "all,bull,a,Y,1 net,bull,b,Y,2": set(),
    }
    cases = {1990 + 2 * at: rows for at, rows in enumerate(expected)}
    text = " ".join(rows.replace("Y", str(y)).replace("Z", str(y + 1)) for y, rows in cases.items())
    clean(tmp_path, reported_discards=REPORTED + text.replace(" ", "\n"))
    years = "year - {} in (0, 1)"
    found = findings_by_case(tmp_path, "total_row", "stg_reported_discards", years, cases)
    assert {rows: set(found[year]) for year, rows in cases.items()} == expected


def test_leading_zeros_make_another_set_only_in_a_trip_that_has_both_spellings(tmp_path):
    observed, caught = {}, {}
    for year, in_sets, in_catch in [(2018, "1", "01"), (2019, "001", "1"), (2020, "1 01", "1")]:
        trips = [(year, n) for n in range(1, 5)]
        observed[year] = sets(*(SET.replace(",1,", f",{n},") for n in in_sets.split()), trips=trips)
        caught[year] = catch(DEAD.replace(",1,", f",{in_catch},"), trips=trips)
    fleet = logbook(trips=[(year, n) for year in observed for n in range(1, 5)])
    feeds = {"logbook": fleet, "observer_sets": observed, "observer_catch": caught}
    clean(tmp_path, "pooling: annual", **feeds)
    assert totals(tmp_path) == pytest.approx([80, 80, 40])


def test_a_total_among_the_regions_stops_and_so_do_longitudes_until_the_user_chooses(tmp_path):
    header = "trip_id,set_number,set_date,gear,latitude,longitude,hooks"
    observed = table(header, "{trip},1,{day},L,27.5,-88.5,500", "{trip},2,{day},L,19.5,88.5,500")
    rows = [f"rod,bull,{region},2019,{n}00" for n, region in enumerate(["a", "b", "Total"], 1)]
    feeds = {"observer_sets": observed, "reported_discards": REPORTED + "\n".join(rows)}
    with pytest.raises(BycatchError) as stop:
        check(Workspace(clean(tmp_path / "stopped", **feeds)))
    stop.match("line 4: region 'Total' stands for the other rows")
    stop.match(r"line 3: longitude 88\.5 .*{longitude: signed}")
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


def test_a_misspelt_region_of_reported_discards_is_a_warning(tmp_path):
    # The fleet does not fish the Atlantic, but an area leads to it.
    regions = ("gulf_of_mexcio", "Gulf of Mexico", "atlantic", "combined")
    clean(tmp_path, reported_discards=REPORTED + "".join(f"rod,bull,{r},2019,5\n" for r in regions))
    assert findings(tmp_path, "code") == {"unknown_regions": "gulf_of_mexcio in reported_discards"}
