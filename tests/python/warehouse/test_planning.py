"""Plans for observers, against working by hand, discaRd's and ObsCovgTools' figures."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
import pytest

from small import as_text
from support import reference, write_files
from warehouse.plans import LIMIT, assert_has, frames, one

# Year, region, mesh, hours, cod. Hours average 2 and cod 3, so the rate is 1.5. About it, cod
# is off by -1.5, 0.5, -3, 6 and -2, whose squares sum to 51.5. About the mean they sum to 56.
NORTH = [(2020, "north", 80, *t) for t in [(1, 0), (1, 2), (2, 0)]]
NORTH += [(2021, "north", 80, *t) for t in [(2, 9), (4, 4)]]
OLD = [(2015, "north", 80, 1, 500)]
LOGBOOK = [(2015, "north", 80, 7), (2020, "north", 80, 90), (2021, "north", 80, 110)]
LOGBOOK += [(2021, "south", 80, 40), (2022, "north", 80, 9)]
SPECIES = "species,catch_unit\ncod,\nskate,\ncod_kg,kg\nskate_kg,kg\ncod_t,t\nskate_t,t"


class Fishery(NamedTuple):
    """`logbook` has year, region, mesh and trips of 2 hours; `effort` has hours for the last."""

    observed: list
    logbook: Sequence = ()
    effort: Sequence = ()
    species: str = "cod"
    scale: float = 1  # the weight of one


def workspace(folder, settings="", **fisheries):
    columns = ["year", "region", "mesh", "hours"]
    sets, landings = [("trip_id", "gear", *columns)], [("trip_id", "gear", *columns)]
    catch = [("trip_id", "species", "disposition", "count", "weight")]
    efforts = [("fishery", *columns[:3], "effort")]
    for name, (observed, logbook, effort, species, scale) in fisheries.items():
        for i, (*trip, count) in enumerate(observed):
            sets.append((f"{name}{i}", name, *trip))
            catch += [(f"{name}{i}", species, "dead", count, count * scale)] * bool(count)
        trips = [(*cell, 2) for *cell, count in logbook for _ in range(count)]
        landings += [(f"{name}{i}", name, *trip) for i, trip in enumerate(trips)]
        efforts += [(name, *row) for row in effort]
    feeds = {
        "observer_sets": sets,
        "observer_catch": catch,
        "logbook": landings,
        "annual_effort": efforts,
    }
    files = {f"feeds/{name}.csv": as_text(rows) for name, rows in feeds.items() if rows[1:]}
    gears = [("code", "fishery", "effort_unit"), *((name, name, "hours") for name in fisheries)]
    files["lookups/gears.csv"] = as_text(gears)
    files["lookups/species.csv"] = SPECIES
    files["bycatch.yml"] = f"columns: {{logbook: {{region: region}}}}\n{settings}"
    return write_files(folder, files)


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    """Each fishery's needs, curves and allocation."""
    fisheries = {
        "counted": Fishery(OLD + NORTH, LOGBOOK),
        "kg": Fishery(OLD + NORTH, LOGBOOK, species="cod_kg"),
        "t": Fishery(OLD + NORTH, LOGBOOK, species="cod_t", scale=0.001),
        "no_logbook": Fishery(NORTH, effort=[(2021, "combined", 80, 300)]),
        "one_trip": Fishery(OLD, LOGBOOK),
    }
    settings = "plan_years: 2\nspecies: [cod, skate, cod_kg, skate_kg, cod_t, skate_t]"
    found = frames(workspace(tmp_path_factory.mktemp("plan"), settings, **fisheries))
    return {
        name: [frame[frame.fishery == name].reset_index(drop=True) for frame in found]
        for name in fisheries
    }


@pytest.fixture(scope="module")
def counted(plans):
    return plans["counted"]


def test_needs_come_from_the_latest_observed_years(counted):
    spread = 51.5 / 4 / 3**2
    cv, needed = math.sqrt(spread * (1 / 2.5 - 1 / 100)), spread / (0.09 + spread / 100)
    cod = one(counted[0])
    assert_has(cod, first_year=2020, last_year=2021, fleet_trips=100, trips_now=2.5, cv_now=cv)
    assert_has(cod, trips_needed=needed, coverage_needed=needed / 100, dispersion=14 / 3)
    assert_has(cod, rate=1.5, discards=300, standard_error=300 * cv, trips_with_catch=3)
    assert cod.note.startswith("Rough")
    assert one(counted[0], region="combined").fleet_trips == 120


def test_a_curve_gives_both_cvs_and_the_chance_of_seeing_any(counted):
    f, d = 90 / 99, 14 / 3
    q = math.log(d) / (d - 1)
    assert_has(
        one(counted[1], coverage=0.1),
        trips=10,
        cv_of_ratio=math.sqrt(f * 51.5 / 4 / 3 / 30),
        cv=math.sqrt(f * d / 30),
        chance_of_any=1 - math.exp(-30 * q),
        upper_95_if_none=math.sqrt(f) * 100 * LIMIT / (10 * q),
    )
    assert_has(one(counted[1], coverage=1), cv=0, upper_95_if_none=0)
    assert counted[1].trips.min() >= 1


def test_a_species_never_seen_has_a_limit_and_no_cv(counted):
    skate, curve = one(counted[0], "skate"), one(counted[1], "skate", coverage=0.1)
    assert_has(skate, could_go_unseen=math.sqrt(195 / 199) * 100 * LIMIT / 5)
    assert_has(curve, upper_95_if_none=math.sqrt(90 / 99) * 10 * LIMIT)
    assert pd.isna([skate.cv_now, skate.trips_needed, curve.cv, curve.chance_of_any]).all()


def test_a_region_never_observed_has_no_needs_but_gets_its_share_of_trips(counted):
    south = one(counted[0], region="south")
    assert pd.isna([south.trips_needed, south.rate, south.could_go_unseen]).all()
    assert "no trip was observed" in south.note
    # With one variance in both, the 14.04 trips of a single sample are shared 100 to 20.
    north, south = counted[2].itertuples()
    assert (north.trips + south.trips, north.limiting_species) == (15, "cod")
    assert south.trips in (2, 3)
    assert (
        south.note == "Never observed in these years, so it is taken to be like the whole fishery."
    )
    assert 0.28 < one(counted[0], region="combined").cv_allocated <= 0.3


def test_the_unit_of_weight_changes_no_cv(plans, counted):
    for unit, scale in (("kg", 1), ("t", 0.001)):
        needs, curves, allocation = plans[unit]
        same = one(counted[0])[["cv_now", "trips_needed"]]
        assert_has(one(needs, f"cod_{unit}"), **same, discards=300 * scale)
        assert list(allocation.trips) == list(counted[2].trips)
        # Three trips in five had any, and they had 5 kg each.
        trips = math.sqrt(90 / 99) * 10 * LIMIT
        cod, skate = (one(curves, f"{name}_{unit}", coverage=0.1) for name in ("cod", "skate"))
        assert_has(cod, chance_of_any=1 - math.exp(-6), upper_95_if_none=5 * scale * trips)
        assert_has(skate, trips_if_none=trips)
        assert pd.isna(skate.upper_95_if_none)


def test_without_a_logbook_the_fleet_is_its_effort_over_a_trips(plans):
    """The figure for 2020 is unknown, and no zero. That for 2021 has no region."""
    needs, _, allocation = plans["no_logbook"]
    assert_has(one(needs, region="combined"), fleet_trips=150, trips_now=2.5, discards=450)
    assert pd.isna(one(needs).fleet_trips)
    assert list(zip(allocation.region, allocation.trips, strict=True)) == [("combined", 15)]


def test_strata_get_trips_where_the_variance_is(tmp_path):
    """The total is 300 + 100 + 4.5 * 20/10. Its strata of 100 trips have variances 51.5/4 and 1."""
    steady = [(2021, "north", 100, 2, 1)] * 5
    effort = [(2021, "north", mesh, hours) for mesh, hours in ((80, 200), (100, 200), (120, 9))]
    settings = "target_cv: 0.1\nstrata: {by: [mesh], ladder: [mesh]}"
    trawl = Fishery(NORTH + steady, effort=effort)
    needs, _, allocation = frames(workspace(tmp_path, settings, trawl=trawl))
    plans = [
        (small + large, small, large)
        for small in range(5, 101)
        for large in range(5, 101)
        if 1e4 * (51.5 / 4 * (1 / small - 0.01) + 1 / large - 0.01) <= 40.9**2
    ]
    trips = dict(zip(allocation.stratum, allocation.trips, strict=True))
    assert (min(plans)[0], trips['{"mesh":"80"}'], trips['{"mesh":"100"}']) in plans
    assert trips['{"mesh":"120"}'] == 4.5  # all that it has, which is less than min_trips
    assert 0.099 < one(needs, region="combined").cv_allocated <= 0.1


def test_one_trip_gives_no_cv_and_only_the_minimum(plans):
    needs, _, allocation = plans["one_trip"]
    assert pd.isna([one(needs).cv_now, one(needs).trips_needed]).all()
    assert "one trip" in one(needs).note
    assert (list(allocation.trips), allocation.note[0][:16]) == ([2], "Only the minimum")


def expected(name):
    return pd.read_csv(reference("llsim_trips", "expected", f"{name}.csv"))


def test_discard_to_kept_agrees_with_discard(tmp_path):
    """Each year is a fishery of its own, so that one workspace plans them all."""
    fleet, observed = (
        pd.read_csv(reference("llsim_trips", "sources", f"{name}_trips.csv"))
        .assign(trip_id=lambda trips: trips.index, gear=lambda trips: trips.year)
        .rename(columns={"area": "region", "blue_marlin": "count"})
        .assign(species="marlin", fate="dead")
        for name in ("fleet", "observed")
    )
    theirs = expected("discard_to_kept")
    gears = [("code", "fishery", "effort_unit"), *((y, f"y{y}", "swordfish") for y in theirs.year)]
    files = {
        "bycatch.yml": "columns: {logbook: {region: region}}",
        "lookups/gears.csv": as_text(gears),
        "feeds/logbook.csv": fleet[["trip_id", "gear", "year", "region", "swordfish"]].to_csv(),
        "feeds/observer_sets.csv": observed.to_csv(),
        "feeds/observer_catch.csv": observed.to_csv(),
    }
    (needs,) = frames(write_files(tmp_path, files), "coverage_needs")
    ours = needs.query("region == 'combined' and fate == 'dead'")
    names = {"N": "fleet_trips", "n": "trips_now", "r": "rate", "r_se": "rate_se"}
    names |= {"total": "discards", "total_se": "standard_error", "trips_for_cv30": "trips_needed"}
    for name, column in names.items():
        assert list(ours[column]) == pytest.approx(list(theirs[name]), rel=1e-8), name


def catches(mean, dispersion):
    """The fewest trips' counts, of at most three sizes, that have exactly these moments."""
    for trips in range(round(1 / mean), 200_000, round(1 / mean)):
        total = round(trips * mean)
        squares = dispersion * mean * (trips - 1) + total * mean
        for large in range(1, total + 1):
            twos = (squares - total - large * (large - 1)) / 2
            if abs(twos - round(twos)) < 1e-9 and 0 <= 2 * round(twos) <= total - large:
                counts = [large] + [2] * round(twos) + [1] * (total - large - 2 * round(twos))
                return counts + [0] * (trips - len(counts))
    raise AssertionError("no such counts")


def test_curves_agree_with_obscovgtools(tmp_path):
    """Each case is a region whose observed trips have its mean and dispersion."""
    theirs = expected("coverage_planning")
    observed, effort = [], []
    for (d, r, size), _ in theirs.groupby(["d", "r", "N"]):
        observed += [(2020, f"r{d}_{r * 1e4:.0f}_{size}", 80, 1, count) for count in catches(r, d)]
        effort.append((*observed[-1][:3], size))
    (curves,) = frames(
        workspace(tmp_path, trawl=Fishery(observed, effort=effort)), "coverage_curves"
    )
    for case in theirs.itertuples():
        assert_has(
            one(curves, region=f"r{case.d}_{case.r * 1e4:.0f}_{case.N}", coverage=case.coverage),
            trips=case.n,
            cv=case.cv,
            cv_of_ratio=case.cv,
            upper_95_if_none=case.ucl95_if_none,
            chance_of_any=case.p_any_observed,
            chance_of_any_in_fleet=case.p_any_in_fleet,
            chance_if_in_fleet=case.p_observed_given_any,
        )
