"""Measure whether planned trips give the planned CV, by sampling a fleet whose catches are known.

Usage: python benchmarks/planning.py FLEET_TRIPS.csv [--pilots N] [--draws N] [--target CV]

The file is BycatchEstimator's simulated fleet, with a row per trip. A pilot observes 5% of the five
years before its last, or all of them, and the project's models make a plan from that. The plan is
then followed many times in each year, and its true CV is the root mean square relative error of
the ratio estimates. A seed always gives the same table.
"""

import argparse
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from bycatch.database import connect
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.prepare import prepare
from bycatch.workspace import Workspace

PILOT_SHARE = 0.05
# The species that each unit of effort is used for. Swordfish stands for a kept weight.
DESIGNS = {"trip_hooks": ["blue_marlin", "swordfish"], "swordfish": ["blue_marlin"]}


def plans(
    fleet: pd.DataFrame, pilots: list[pd.DataFrame], unit: str, target: float
) -> list[pd.DataFrame]:
    """coverage_needs and observer_allocation, in which each pilot is a fishery."""
    gears = [f"pilot_{number}" for number in range(len(pilots))]

    def stacked(frames: list[pd.DataFrame]) -> pd.DataFrame:
        rows = pd.concat(f.assign(gear=gear) for f, gear in zip(frames, gears, strict=True))
        return rows.assign(trip_id=range(len(rows)))

    columns = ["trip_id", "gear", "year", "region", "fleet", unit]
    observed = stacked(pilots)
    catch = observed.set_index("trip_id")[DESIGNS[unit]].rename_axis(columns="species").stack()
    files = {
        "lookups/gears": pd.DataFrame({"code": gears, "fishery": gears, "effort_unit": unit}),
        "feeds/logbook": stacked([fleet] * len(pilots))[columns],
        "feeds/observer_sets": observed[columns],
        "feeds/observer_catch": catch.rename("count").reset_index().assign(disposition="dead"),
    }
    settings = f"target_cv: {target}\nstrata: {{by: [fleet], ladder: [fleet]}}"
    needs, cells = planned(files, settings)
    return [needs, cells.assign(fleet=[int(json.loads(s)["fleet"]) for s in cells["stratum"]])]


def planned(files: dict[str, pd.DataFrame], settings: str) -> list[pd.DataFrame]:
    """The combined needs for dead discards, and the allocation, of a workspace of these files."""
    with tempfile.TemporaryDirectory() as name, connect() as connection:
        folder = Path(name)
        for file, rows in files.items():
            (folder / file).parent.mkdir(exist_ok=True)
            rows.to_csv(folder / f"{file}.csv", index=False)
        (folder / "bycatch.yml").write_text(settings + "\ncolumns: {logbook: {region: region}}")
        inputs = Inputs.of(Workspace.at(folder))
        ref = prepare(connection, inputs, folder / "cells", lambda _: None).ref
        needs = f"from {ref('coverage_needs')} where region = 'combined' and fate = 'dead'"
        queries = (needs, f"from {ref('observer_allocation')}")
        return [connection.sql(query).df() for query in queries]


def estimates(
    rng: np.random.Generator, trips: pd.DataFrame, n: float, unit: str, draws: int
) -> np.ndarray:
    """The ratio estimate of each species' total, from each of many samples of n trips."""
    values = trips[[unit, *DESIGNS[unit]]].to_numpy(float)
    size = min(int(np.ceil(n)), len(values))
    sums = values[[rng.choice(len(values), size, replace=False) for _ in range(draws)]].sum(axis=1)
    return np.asarray(sums[:, 1:] / sums[:, :1] * values[:, 0].sum())


def outcomes(
    fleet: pd.DataFrame, pilots: int, draws: int, target: float
) -> Iterator[dict[str, object]]:
    rng = np.random.default_rng(13)
    last = fleet.year.max()
    past = fleet[fleet.year.between(last - 5, last - 1)]
    samples = [past, *(past[rng.random(len(past)) < PILOT_SHARE] for _ in range(pilots))]
    years = dict(list(fleet[fleet.year >= last - 5].groupby("year")))
    cells = {year: dict(list(trips.groupby(["region", "fleet"]))) for year, trips in years.items()}

    for unit, species in DESIGNS.items():
        needs, allocation = plans(past, samples, unit, target)
        for need in needs.itertuples():
            plan = allocation[allocation.fishery == need.fishery].set_index(["region", "fleet"])
            followed = {
                "coverage_needs": (
                    np.ceil(need.trips_needed),
                    target,
                    [estimates(rng, of, need.trips_needed, unit, draws) for of in years.values()],
                ),
                "observer_allocation": (
                    plan.trips.sum(),
                    need.cv_allocated,
                    [
                        sum(estimates(rng, of[key], plan.trips[key], unit, draws) for key in of)
                        for of in cells.values()
                    ],
                ),
            }
            for relation, (trips, planned, totals) in followed.items():
                squares = [
                    np.mean(
                        (total[:, species.index(need.species)] / of[need.species].sum() - 1) ** 2
                    )
                    for total, of in zip(totals, years.values(), strict=True)
                ]
                yield {
                    "pilot": "all trips" if need.fishery == "pilot_0" else f"{PILOT_SHARE:.0%}",
                    "relation": relation,
                    "effort": unit,
                    "species": need.species,
                    "trips": trips,
                    "planned": planned,
                    "same_years": np.sqrt(np.mean(squares[:-1])),
                    "next_year": np.sqrt(squares[-1]),
                }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("fleet", type=Path)
    parser.add_argument("--pilots", type=int, default=20)
    parser.add_argument("--draws", type=int, default=400)
    parser.add_argument("--target", type=float, default=0.3)
    given = parser.parse_args()
    fleet = pd.read_csv(given.fleet).rename(columns={"area": "region", "hooks": "trip_hooks"})
    rows = pd.DataFrame(outcomes(fleet, given.pilots, given.draws, given.target))
    groups = rows.groupby(["relation", "effort", "species", "pilot"])
    spread = {"least": groups.same_years.min(), "most": groups.same_years.max()}
    print("Medians over the pilots, and the range of the true CV in the same years")
    print(groups.median().assign(**spread).round(3).to_string())


if __name__ == "__main__":
    main()
