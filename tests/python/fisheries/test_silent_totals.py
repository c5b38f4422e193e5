"""Faults that leave every row readable, and clean feeds that look like them."""

import re

import numpy as np

from clean import (
    DEAD,
    LANDING,
    SET,
    catch,
    clean,
    findings,
    findings_by_case,
    logbook,
    of_case,
    sets,
)
from small import ask, loaded
from support import case, write_files

POUNDS = 2.20462


def trawlers(folder, seed, fleets, logbook_factor=1.0, observer_factor=1.0, trips=60):
    """Fleets of ten years that keep a lognormal weight. In 2015 it is times each feed's factor."""
    rng = np.random.default_rng(seed)
    landed, seen = ["trip_id,year,gear,area,kept_kg"], ["trip_id,set_number,year,gear,area,kept_kg"]
    for fleet, year in np.ndindex(fleets, 10):
        in_logbook, by_observers = (logbook_factor, observer_factor) if year == 5 else (1, 1)
        sizes = rng.lognormal(rng.normal(7, 0.1), 0.6, trips)
        for trip, kg in enumerate(sizes):
            name, rest = f"{fleet}-{year}-{trip}", f"{2010 + year},G{fleet},north"
            landed.append(f"{name},{rest},{kg * in_logbook:.0f}")
            for haul, share in enumerate(rng.dirichlet([5] * 4) if trip < trips / 4 else []):
                seen.append(f"{name},{haul},{rest},{kg * share * by_observers:.0f}")
    gears = (f"G{fleet},fleet_{fleet},kept_kg" for fleet in range(fleets))
    files = {
        "bycatch.yml": "preset: general",
        "lookups/gears.csv": "\n".join(["code,fishery,effort_unit", *gears]),
        "feeds/logbook.csv": "\n".join(landed),
        "feeds/observer_sets.csv": "\n".join(seen),
        "feeds/observer_catch.csv": catch(trips=[]),
    }
    return findings(write_files(folder, files), "unit").get("effort_jumps", "")


def alarmed(details):
    return len(set(re.findall(r"fleet_\d+", details)))


def test_a_year_of_landings_in_pounds_is_found_and_real_change_is_not(tmp_path):
    details = trawlers(tmp_path, 1, fleets=40, logbook_factor=POUNDS)
    assert alarmed(details) >= 36
    assert "times the kept_kg in 2015 that it had in 2014" in details
    assert alarmed(trawlers(tmp_path, 2, fleets=40)) <= 2
    in_both = trawlers(tmp_path, 3, fleets=40, logbook_factor=POUNDS, observer_factor=POUNDS)
    assert alarmed(in_both) <= 8


def test_a_year_of_observed_hauls_in_pounds_is_found_given_enough_trips(tmp_path):
    assert alarmed(trawlers(tmp_path, 4, fleets=10, observer_factor=POUNDS, trips=160)) >= 9


def test_a_haul_called_total_stops_the_refresh(tmp_path):
    names = ["Total", "SUB-TOTAL", "trip total", "All"]
    files = {n: of_case(n, sets(SET, SET.replace(",1,", f",{names[n]},"))) for n in range(4)}
    clean(tmp_path, observer_sets=files)
    found = findings_by_case(
        tmp_path, "subtotal", "stg_observer_sets", "trip_id like '{}:%'", files
    )
    for n, name in enumerate(names):
        words = f"feeds/observer_sets/{n}.csv, line 3: set '{name}' is named"
        assert found[n]["total_rows"].startswith(words)


def test_sums_without_that_name_and_trips_with_it_are_doubted(tmp_path):
    hauls = (f"{{trip}},{n},V,{{day}},L,,5,{hooks}" for n, hooks in [(1, 500), (2, 400), (99, 900)])
    trips = logbook(LANDING) + "Total 2020,,2020-12-31,,L,5,40,500,sandbar,3600"
    found = findings(clean(tmp_path, observer_sets=sets(*hauls), logbook=trips), "subtotal")
    assert "effort of all the others in 8 of 8 trips" in found["rows_like_totals"]
    assert "trip 'Total 2020' in logbook" in found["rows_like_totals"]


def test_a_trip_s_only_set_and_names_that_merely_hold_the_word_are_no_totals(tmp_path):
    observed = sets(SET.replace(",1,", ",all,"), "Summer{trip},1,V,{day},L,,5,500")
    trips = logbook(LANDING, "ALLEGRO" + LANDING)
    assert findings(clean(tmp_path, observer_sets=observed, logbook=trips), "subtotal") == {}


def test_an_empty_year_is_doubted_only_where_catch_is_common(tmp_path):
    assert findings(case("rare-species-empty-year", tmp_path / "rare"), "set") == {}
    trips = [(year, n) for year in (2019, 2020) for n in range(1, 7)]
    feeds = {"observer_sets": sets(trips=trips), "observer_catch": catch(DEAD, trips=trips[:4])}
    assert findings(clean(tmp_path / "common", **feeds), "set") == {
        "years_without_catch_rows": "2020"
    }


def test_effort_lost_in_one_small_region_or_to_the_outlier_rule_is_reported(tmp_path):
    many = logbook(*(f"{n}-{LANDING}" for n in range(10)))
    rows = (
        "A,V,2020-06-01,3,L,2880,10,500,sandbar,900\nB,V,2020-06-01,3,L,2880,,500,sandbar,900\n"
        "C,V,2019-06-01,9,L,5,90,500,sandbar,900"
    )
    assert findings(clean(tmp_path, logbook=many + rows), "lost_trip")["trips_lost"] == (
        "bottom_longline atlantic in 2020 lost 1 of 2 trips, or 50% (1 missing_effort); "
        "bottom_longline in 2019 lost 1 of 41 trips, or 2% (1 outlier), with 18% of the effort"
    )


def test_sexes_are_codes_and_bad_lengths_are_rejected_rows(tmp_path):
    lengths = """
        trip_id,set_number,species,length,sex
        2019-1,01,SPK,101.5,2
        2019-1,1,great_hammerhead,99,Male
        2019-1,1,great_hammerhead,98,X
        2019-1,1,great_hammerhead,0,
    """
    rows = "select set_number, species, sex, fault from {stg_observer_lengths} order by line"
    with loaded(clean(tmp_path, observer_lengths=lengths)) as answer:
        read = answer(rows)
        found = answer("select check_name, detail from {int_code_findings} where rows_affected")
    assert read == [
        ("1", "great_hammerhead", sex, fault)
        for sex, fault in [
            ("female", None),
            ("male", None),
            ("unknown", None),
            ("unknown", "length is 0"),
        ]
    ]
    assert found == [("unknown_sexes", "X in observer_lengths")]


def test_a_year_of_annual_effort_in_pounds_is_found_among_steady_years(tmp_path):
    series = {
        "middle": [100, 104, 98 * POUNDS, 101, 97],
        "last": [100, 104, 98, 101, 97 * POUNDS],
        "unsteady": [100, 60, 140, 65, 110],
        "closed": [100, 104, 45, 101, 97],
    }
    rows = (f"{n},north,{2015 + at},{kg}" for n, kgs in series.items() for at, kg in enumerate(kgs))
    clean(tmp_path, annual_effort="\n".join(["fishery,region,year,effort", *rows]))
    gears = "".join(f"\n{name},{name},kept_kg" for name in series)
    write_files(tmp_path, {"lookups/gears.csv": f"code,fishery,effort_unit{gears}"})
    assert ask(tmp_path, "select detail[18:59] from {int_pound_year_findings} order by all") == [
        ("last has 2.1 times the kept_kg in 2019 tha",),
        ("middle has 2.1 times the kept_kg in 2017 t",),
    ]
