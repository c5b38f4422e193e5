"""Measure whether plans keep their promise where observers do not watch whole, random trips.

Usage: python benchmarks/planning_designs.py [--pilots N] [--draws N] [--seed N]

A pilot observes five years of a simulated fleet of its own by one design, and the project's models
plan from that for a CV of 0.3. Each plan is then followed many times in each year. Its true CV is
the root mean square relative error of the ratio estimates. A seed always gives the same table.
"""

import argparse
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.random import Generator
from planning import planned

TARGET, YEARS, VESSELS, TRIPS_A_VESSEL, SETS = 0.3, 5, 60, 30, 4
RANDOM_TRIPS = 100  # a year
REGIONS = np.array(["north", "south"])


class Design(NamedTuple):
    name: str
    unit: str = "trip"
    vessels: int = 0  # observed in a year; 0 for random trips
    season: float = 1  # the share of their trips that is observed
    vessel_sd: float = 0.3
    per_set: float = 1
    huge: float = 1  # one haul in 200 is this many times as large
    sampled_sets: int = SETS
    sampled_share: float = 1


DESIGNS = [
    Design("Random trips"),
    Design("Random trips", "vessel", vessel_sd=0.8),
    Design("3 vessels a year", "trip", 3, vessel_sd=0.8),
    Design("3 vessels a year", "vessel", 3, vessel_sd=0.8),
    Design("12 vessels for a quarter", "trip", 12, 0.25, vessel_sd=0.8),
    Design("12 vessels for a quarter", "vessel", 12, 0.25, vessel_sd=0.8),
    Design("20 vessels a year", "vessel", 20, vessel_sd=0.8),
    Design("A quarter of each trip watched", per_set=0.05, sampled_sets=2, sampled_share=0.5),
    Design("One haul in 200 is huge", huge=100),
]


class Fleet(NamedTuple):
    """Each vessel makes the same trips every year, and fishes in both regions."""

    vessel: np.ndarray  # by trip
    region: np.ndarray
    hours: np.ndarray  # of each of the trip's sets
    catch: np.ndarray  # by year, trip and set


def simulated(rng: Generator, design: Design) -> Fleet:
    """Negative binomial catches, with lognormal effects of vessel, year and trip."""
    trips = np.ceil(rng.lognormal(np.log(TRIPS_A_VESSEL), 0.4, VESSELS)).astype(int)
    vessel = np.repeat(np.arange(VESSELS), trips)
    region, shape = rng.integers(2, size=len(vessel)), (YEARS, len(vessel), SETS)
    hours = (rng.lognormal(1, 0.4, VESSELS)[vessel] * rng.lognormal(0, 0.3, len(vessel))).round(2)
    mean = hours * rng.lognormal(0, design.vessel_sd, VESSELS)[vessel] * (1 + region / 2)
    mean = mean * rng.lognormal(0, 0.2, (YEARS, 1)) * rng.lognormal(0, 0.5, shape[:2])
    mean = design.per_set * mean[..., None] / mean.mean() * rng.gamma(0.5, 2, shape)
    mean *= np.where(rng.random(shape) < 1 / 200, design.huge, 1)
    return Fleet(vessel, region, hours, rng.poisson(mean))


def lowest(keys: np.ndarray, count: float) -> np.ndarray:
    """Marks each row's `count` lowest keys, rounded up."""
    count = min(int(np.ceil(count - 1e-9)), keys.shape[1])
    return np.asarray(keys <= np.partition(keys, count - 1, axis=1)[:, count - 1, None])


def on_vessels(rng: Generator, fleet: Fleet, vessels: float, draws: int) -> np.ndarray:
    """For each draw, which trips are those of some random vessels."""
    return lowest(rng.random((draws, VESSELS)), round(vessels))[:, fleet.vessel]


def pilot(rng: Generator, fleet: Fleet, design: Design) -> pd.DataFrame:
    """A row for each set of each observed trip."""
    keys = rng.random(fleet.catch.shape[:2])
    if design.vessels:
        observed = on_vessels(rng, fleet, design.vessels, YEARS) & (keys < design.season)
    else:
        observed = lowest(keys, RANDOM_TRIPS)
    year, trip, number = np.nonzero(np.repeat(observed[..., None], SETS, axis=2))
    share = np.where(number < design.sampled_sets, design.sampled_share, 0)
    columns = {"trip": year * len(fleet.vessel) + trip, "set_number": number + 1}
    return trip_rows(fleet, trip).assign(
        **columns,
        year=2020 + year,
        sampled_share=share,
        count=rng.binomial(fleet.catch[year, trip, number], share),
    )


def trip_rows(fleet: Fleet, trips: np.ndarray) -> pd.DataFrame:
    columns = {"vessel_id": fleet.vessel, "region": REGIONS[fleet.region], "hours": fleet.hours}
    return pd.DataFrame({"trip": trips} | {name: of[trips] for name, of in columns.items()})


def plans(fleets: list[Fleet], pilots: list[pd.DataFrame], unit: str) -> list[pd.DataFrame]:
    """coverage_needs and observer_allocation, in which each pilot is a fishery."""
    gears = [f"pilot_{number:04}" for number in range(len(pilots))]

    def stacked(frames: list[pd.DataFrame]) -> pd.DataFrame:
        rows = pd.concat(f.assign(gear=gear) for f, gear in zip(frames, gears, strict=True))
        return rows.assign(trip_id=rows.groupby(["gear", "trip"]).ngroup()).drop(columns="trip")

    sets = stacked(pilots)
    catch = sets.loc[sets["count"] > 0, ["trip_id", "set_number", "count"]]
    logbook = stacked([trip_rows(fleet, np.arange(len(fleet.vessel))) for fleet in fleets])
    files = {
        "lookups/gears": pd.DataFrame({"code": gears, "fishery": gears, "effort_unit": "hours"}),
        "feeds/logbook": logbook.assign(year=2020, hours=(logbook.hours * SETS).round(2)),
        "feeds/observer_sets": sets.drop(columns="count"),
        "feeds/observer_catch": catch.assign(species="fish", disposition="dead"),
    }
    tables = planned(files, f"target_cv: {TARGET}\nsampling_unit: {unit}")
    return [table.sort_values(["fishery", "region"], ignore_index=True) for table in tables]


def true_cv(
    rng: Generator, fleet: Fleet, design: Design, plan: list[tuple[Any, float, float]], draws: int
) -> float:
    """`plan` has each stratum's trips of the fleet, and the trips and vessels to observe."""
    keys = rng.random((draws, len(fleet.vessel)))
    if design.vessels:
        # A plan without vessels is followed as observers are placed now. Strata share vessels.
        each = design.season * len(fleet.vessel) / VESSELS
        as_now = sum(trips for _, trips, _ in plan) / each
        vessels = max(2, np.nan_to_num(max(vessels for *_, vessels in plan), nan=as_now))
        keys[~on_vessels(rng, fleet, vessels, draws)] = 2
    watched = fleet.catch[..., : design.sampled_sets].sum(axis=2)
    raising = SETS / design.sampled_sets / design.sampled_share
    totals = np.zeros((draws, YEARS))
    for stratum, trips, _ in plan:
        chosen = (lowest(keys[:, stratum], trips) & (keys[:, stratum] < 2)).astype(float)
        seen = rng.binomial((chosen @ watched.T[stratum]).astype(int), design.sampled_share)
        hours = fleet.hours[stratum]
        totals += raising * seen * (hours.sum() / (chosen @ hours))[:, None]
    return float(np.sqrt(np.mean((totals / fleet.catch.sum(axis=(1, 2)) - 1) ** 2)))


def outcomes(design: Design, pilots: int, draws: int, rng: Generator) -> Iterator[dict[str, Any]]:
    fleets = [simulated(rng, design) for _ in range(pilots)]
    needs, allocation = plans(fleets, [pilot(rng, fleet, design) for fleet in fleets], design.unit)
    for fleet, need in zip(fleets, needs.itertuples(), strict=True):
        places = allocation[allocation.fishery == need.fishery]
        whole = [(slice(None), need.trips_needed, need.vessels_needed)]
        by_region = [
            (REGIONS[fleet.region] == row.region, row.trips, row.vessels)
            for row in places.itertuples()
        ]
        yield {
            "trips": need.trips_needed,
            "cv": true_cv(rng, fleet, design, whole, draws),
            "allocated": true_cv(rng, fleet, design, by_region, draws),
            "noted": pd.notna(need.note),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--pilots", type=int, default=40)
    parser.add_argument("--draws", type=int, default=200)
    parser.add_argument("--seed", type=int, default=2026)
    given = parser.parse_args()
    print(
        "| Observers | `sampling_unit` | Trips | True CV | Allocated "
        "| Within a fifth | With a note | Over, and no note |\n|---|---" + "|--:" * 6 + "|"
    )
    for number, design in enumerate(DESIGNS):
        rng = np.random.default_rng([given.seed, number])
        rows = pd.DataFrame(outcomes(design, given.pilots, given.draws, rng))
        off = rows.cv / TARGET - 1
        print(
            f"| {design.name} | `{design.unit}` | {rows.trips.median():.0f} "
            f"| {rows.cv.median():.2f} | {rows.allocated.median():.2f} "
            f"| {(off.abs() <= 0.2).mean():.0%} | {rows.noted.mean():.0%} "
            f"| {((off > 0.2) & ~rows.noted).mean():.0%} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
