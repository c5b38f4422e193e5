"""Observer effects on real beam trawl logbooks, against R's package coin."""

import numpy as np
import pytest

from small import as_text, loaded
from support import read_csv, reference, write_files

FLAGS = ("at_random", "large_vessels", "small_trips")
SETTINGS = """
preset: general
observer_effects: {metrics: [days, landed, species, top_share, areas, vessel_m]}
"""


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    """Each flag is a fishery of its own, with its own copy of the fleet."""
    sources = reference("observer_effects", "sources")
    trips = {trip["trip_id"]: trip for trip in read_csv(sources / "trips.csv")}
    landings = read_csv(sources / "landings.csv")
    columns = ["vessel_id", "vessel_m", "depart_date", "land_date"]
    logbook = [["trip_id", "gear", "sets", "area", "species", "pounds", *columns]] + [
        [f"{flag} {row['trip_id']}", flag, 1, row["area"], row["species"], row["kg"]]
        + [trips[row["trip_id"]][column] for column in columns]
        for flag in FLAGS
        for row in landings
    ]
    sets = [["trip_id", "logbook_trip_id", "set_date", "gear", "region"]] + [
        [f"O {flag} {name}", f"{flag} {name}", trip["land_date"], flag, "north_sea"]
        for flag in FLAGS
        for name, trip in trips.items()
        if trip[flag] == "1"
    ]
    areas = {(row["area"], "north_sea") for row in landings}
    files = {
        "bycatch.yml": SETTINGS,
        "feeds/logbook.csv": as_text(logbook),
        "feeds/observer_sets.csv": as_text(sets),
        "feeds/observer_catch.csv": "trip_id,species,disposition\n",
        "lookups/areas.csv": as_text([("code", "region"), *sorted(areas)]),
        "lookups/gears.csv": "code,fishery,effort_unit\n"
        + "".join(f"{flag},{flag},sets\n" for flag in FLAGS),
    }
    with loaded(write_files(tmp_path_factory.mktemp("beam"), files)) as answer:
        yield answer


def expected(name):
    return read_csv(reference("observer_effects", "expected", f"{name}.csv"))


def by_key(ask, columns):
    rows = ask(
        f"select fishery, year::text, metric, {', '.join(columns)} from {{observer_effects}}"
    )
    return {row[:3]: row[3:] for row in rows}


def test_each_trips_metrics(ask):
    names = ("landed", "species", "top_share", "areas")
    found = ask(f"select trip_id, {', '.join(names)} from {{int_trip_metrics}}")
    ours = {row[0]: row[1:] for row in found}
    for row in expected("trip_metrics"):
        assert ours[f"at_random {row['trip_id']}"] == tuple(float(row[name]) for name in names)


def test_both_tests_and_their_alarms(ask):
    numbers = "trips mean_observed mean_unobserved fleet_z fleet_p within_percent within_z within_p"
    flags = ["testable", "fleet_alarm", "within_alarm"]
    ours = by_key(ask, ["observed_trips", *numbers.split(), *flags])
    rows = expected("tests")
    assert len(rows) == 36
    for row in rows:
        wanted = [float(row[n] or "nan") for n in ["observed", *numbers.split()]]
        found = ours[row["flag"], row["year"], row["metric"]]
        figures = np.array(found[:-3], float)
        assert figures == pytest.approx(wanted, rel=1e-8, abs=0, nan_ok=True), row
        assert list(found[-3:]) == [row[name] == "TRUE" for name in flags], row


def test_the_fleets_difference_is_that_of_noaa_alaska(ask):
    ours = by_key(ask, ["fleet_percent"])
    for row in expected("peer_alaska"):
        (percent,) = ours[row["flag"], row["year"], row["metric"]]
        assert percent == pytest.approx(float(row["percent"]), abs=0.001)


def test_what_warns(ask):
    found = ask("from {int_effect_findings} union all from {int_link_findings}")
    assert sorted((check, detail.split(":")[0], minor) for check, _, detail, minor in found) == [
        ("fishing_changes_when_observed", "small_trips", False),
        ("observed_trips_differ", "large_vessels", False),
        ("observed_trips_differ", "small_trips", False),
    ]
