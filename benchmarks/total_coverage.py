"""Measure how often `total_mortality` holds a year's true deaths, and how wide its interval is.

Usage: python benchmarks/total_coverage.py [--llsim FOLDER] [--survey FILE] [--draws N]

Each draw observes a fresh sample of a known fleet's trips. The draws become the fisheries of one
workspace, so the figures are those of the warehouse's own models. A seed gives the same table.
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from bycatch.database import connect
from bycatch.feeds.inputs import Inputs
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.prepare import prepare
from bycatch.workspace import Workspace

COVERAGE = 0.05
CELL = ["region", "year", "fleet", "season"]
MORTALITY = {"rate": 0.4, "rate_low": 0.25, "rate_high": 0.55}
_STRATA = "method: ratio\npooling: stratified\nstrata: {by: [fleet, season], ladder: [%s]}"
# Under `filled`, every third year has no observers.
DESIGNS = {
    "`ratio`, annual": "method: ratio\npooling: annual",
    "`ratio`, ladder `season, region, fleet`": _STRATA % "season, region, fleet",
    "`ratio`, ladder `season, fleet, region`": _STRATA % "season, fleet, region",
    "`ratio`, ladder `season, {year: 2}, region, fleet`": _STRATA
    % "season, {year: 2}, region, fleet",
    "`ratio`, pooled": "method: ratio",
    "`ratio`, filled": "method: ratio\npooling: filled",
    "`ratio`, partial": "method: ratio\npooling: partial",
    "Default: `delta_lognormal`, pooled": "",
    "`delta_lognormal`, annual": "pooling: annual",
}


class Fleet(NamedTuple):
    """`sets` has trip_id, hooks, the columns of CELL, and a column of catch for each species."""

    name: str
    sets: pd.DataFrame
    species: list[str]
    live_share: float = 0  # the chance that an animal is released alive


def simulated(rng: np.random.Generator, years: int = 12) -> Fleet:
    """Trips of about four sets. Catches are negative binomial, with lognormal trip effects."""
    count = 1200 * years
    trips = pd.DataFrame(
        {
            "region": rng.choice(["north", "south"], count, p=[0.75, 0.25]),
            "year": 2000 + np.arange(count) % years,
            "fleet": rng.choice(2, count, p=[0.8, 0.2]),
            "season": rng.choice(3, count),
        }
    )
    sets = trips.loc[trips.index.repeat(1 + rng.poisson(3, count))].reset_index(names="trip_id")
    sets["hooks"] = np.ceil(rng.lognormal(np.log(400), 0.5, count)[sets.trip_id])
    place = 0.4 * (sets.region == "south") + 0.5 * sets.fleet + 0.2 * sets.season
    trends = {
        "steady": np.zeros(years),
        "trend": np.linspace(0.7, -0.7, years),
        "erratic": rng.normal(0, 0.6, years),
    }
    names = []
    for abundance, per_set in [("common", 1), ("rare", 0.03)]:
        for pattern, by_year in trends.items():
            trip_effect = rng.normal(0, 0.7, count)[sets.trip_id]
            mean = sets.hooks * np.exp(place + by_year[sets.year - 2000] + trip_effect)
            names.append(f"{abundance}_{pattern}")
            sets[names[-1]] = rng.poisson(per_set * mean / mean.mean() * rng.gamma(1, 1, len(sets)))
    # Small sets catch nearly as many as large ones, which biases the mean of the sets' rates.
    sets["common_unproportional"] = rng.negative_binomial(1, 1 / (1 + (sets.hooks / 400) ** 0.3))
    return Fleet("Simulated", sets, [*names, "common_unproportional"], live_share=0.4)


def llsim(folder: Path, rng: np.random.Generator) -> Fleet:
    """BycatchEstimator's fleet. The rare species is its blue marlin, of which 1 in 200 is kept."""
    trips = pd.read_csv(folder / "sources" / "fleet_trips.csv").reset_index(names="trip_id")
    trips = trips.assign(region=trips.area, rare_marlin=rng.binomial(trips.blue_marlin, 0.005))
    return Fleet("llsim", trips, ["swordfish", "blue_marlin", "rare_marlin"])


def survey(path: Path, trips_a_year: int = 45) -> Fleet:
    """A fleet of many copies of each trip of a survey's last twelve years."""
    sets = pd.read_csv(path)
    species = [n for n in sets if n.endswith(("_shark", "_dogfish", "_skate"))]
    sets = sets.dropna(subset=["hooks", *species]).query("hooks > 0")
    sets = sets.loc[
        sets.year.isin(sorted(set(sets.year))[-12:]),
        ["trip_id", "year", "month", "area", "hooks", *species],
    ]
    trip = pd.factorize(sets.trip_id)[0]
    copies = round(trips_a_year / COVERAGE / sets.groupby("year").trip_id.nunique().mean())
    fleet = pd.concat(sets.assign(trip_id=trip * copies + copy) for copy in range(copies))
    fleet = fleet.assign(region="coast", fleet=fleet.area, season=fleet.month)
    return Fleet("Survey", fleet.reset_index(drop=True), species)


def observe(
    fleet: Fleet, draws: int, gaps: bool, rng: np.random.Generator
) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """The feeds of all draws, and each draw's true deaths."""
    sets = fleet.sets
    gears = pd.DataFrame({"fishery": [f"draw_{number}" for number in range(draws)]})
    watched = sets[sets.year % 3 > 0] if gaps else sets
    samples = [
        watched[(rng.random(sets.trip_id.max() + 1) < COVERAGE)[watched.trip_id]].assign(gear=gear)
        for gear in gears.fishery
    ]
    observed = pd.concat(samples).reset_index(names="set_number")
    observed["trip_id"] = observed.gear + "_" + observed.trip_id.astype(str)

    caught = sets[fleet.species].to_numpy(int)
    live = rng.binomial(caught, fleet.live_share)
    keys = observed[["trip_id", "set_number"]]
    catch = pd.concat(
        keys.assign(species=name, fate=fate, count=counts[observed.set_number, i]).query(
            "count > 0"
        )
        for fate, counts in [("dead", caught - live), ("alive", live)]
        for i, name in enumerate(fleet.species)
    )

    by_year = (
        pd.DataFrame(counts, sets.year, pd.Index(fleet.species, name="species"))
        .groupby("year")
        .sum()
        .stack()
        for counts in (caught - live, live)
    )
    truth = pd.concat(by_year, axis=1, keys=["dead", "live"]).reset_index().merge(gears, "cross")
    spread = (MORTALITY["rate_high"] - MORTALITY["rate_low"]) / (2 * 1.96)
    rates = dict(zip(gears.fishery, rng.normal(MORTALITY["rate"], spread, draws), strict=True))
    truth["truth"] = truth.dead + truth.live * truth.fishery.map(rates)

    effort = sets.groupby(CELL, as_index=False).hooks.sum().rename(columns={"hooks": "effort"})
    species = pd.DataFrame({"species": fleet.species})
    return {
        "lookups/gears": gears.assign(code=gears.fishery, effort_unit="hooks"),
        "feeds/observer_sets": observed[["trip_id", "set_number", "gear", "hooks", *CELL]],
        "feeds/observer_catch": catch,
        "feeds/annual_effort": effort.merge(gears, "cross"),
        "feeds/post_release_mortality": species.merge(gears, "cross").assign(**MORTALITY),
    }, truth


def totals(feeds: dict[str, pd.DataFrame], settings: str) -> pd.DataFrame:
    """`total_mortality` of a workspace with these feeds."""
    with tempfile.TemporaryDirectory() as name, connect() as connection:
        folder = Path(name)
        (folder / "bycatch.yml").write_text(settings)
        for feed, rows in feeds.items():
            if feed == "feeds/annual_effort" and "strata" not in settings:
                rows = rows.groupby(["fishery", "region", "year"], as_index=False).effort.sum()
            (folder / feed).parent.mkdir(exist_ok=True)
            connection.from_df(rows).write_csv(str(folder / f"{feed}.csv"))
        prepare(connection, Inputs.of(Workspace.at(folder)), folder / "cells", lambda _: None)
        relation = Evaluator(connection).ref("total_mortality")
        return connection.sql(f"from {relation} where region = 'combined'").df()


def study(fleet: Fleet, draws: int, seed: int, designs: dict[str, str] = DESIGNS) -> pd.DataFrame:
    """A row per design and species. A year with no interval counts as a miss."""

    def scores() -> Iterator[pd.DataFrame]:
        for design, settings in designs.items():
            rng = np.random.default_rng([seed, 1])  # not the stream that made the fleet
            feeds, truth = observe(fleet, draws, "filled" in settings, rng)
            rows = truth.merge(totals(feeds, settings), "left", ["species", "fishery", "year"])
            yield rows.assign(
                design=design,
                held=(rows.lower_95 <= rows.truth) & (rows.truth <= rows.upper_95),
                above=rows.truth > rows.upper_95,
                width=(rows.upper_95 - rows.lower_95) / rows.truth.where(rows.truth > 0),
            )

    summary = {"held": "mean", "above": "mean", "width": "median"}
    return pd.concat(scores()).groupby(["species", "design"], sort=False).agg(summary)


def print_table(fleet: Fleet, results: pd.DataFrame) -> None:
    designs = results.index.unique("design")
    print(f"\n| {fleet.name} | {' | '.join(designs)} |\n|---|{'---|' * len(designs)}")
    for species in fleet.species:
        cells = (f"**{r.held:.1%}**, {r.width:.2f}" for r in results.loc[species].itertuples())
        print(f"| {species.replace('_', ' ')} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--llsim", type=Path, help="a folder with sources/fleet_trips.csv")
    parser.add_argument("--survey", type=Path, help="a row per set, as the halibut survey's")
    parser.add_argument("--draws", type=int, default=100)
    parser.add_argument("--seed", type=int, default=77)
    options = parser.parse_args()
    rng = np.random.default_rng(options.seed)
    fleets = [simulated(rng)]
    fleets += [llsim(options.llsim, rng)] if options.llsim else []
    fleets += [survey(options.survey)] if options.survey else []
    print("Each cell gives the share of years held, and the median width over the true total.")
    for fleet in fleets:
        print_table(fleet, study(fleet, options.draws, options.seed))


if __name__ == "__main__":
    main()
