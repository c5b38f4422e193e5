"""Measure how often the models' 95% intervals hold a year's true total, and a region's in it.

Usage: python benchmarks/model_coverage.py [FLEET.csv] [--catch COLUMN] [--terms TERM ...]

The simulated fleets are those of coverage.py, dealt into years and regions whose rates differ.
A fleet file has a row per trip, with year, area, hooks, the catch and any other terms. Each draw
observes a random share of whole trips. A total without an interval counts as a miss. A seed always
gives the same table. Exits with 1 if `auto` holds fewer than 93% of any fleet's yearly totals.
"""

import argparse
import sys
from collections.abc import Iterator

import numpy as np
import pandas as pd

from bycatch.prediction.grid import Grid
from bycatch.prediction.rates import Sets
from bycatch.prediction.totals import Cells, year_totals
from bycatch.prediction.validation import choose, compare
from bycatch.regression.design import Variable
from bycatch.regression.families import FAMILIES

TARGET = 0.93
YEARS, REGIONS, SETS_A_YEAR = 6, 2, 13_000


def simulated(
    rng: np.random.Generator,
    per_set: float,
    sets_per_trip: int,
    trip_sd: float = 0,
    hook_power: float = 1,
) -> pd.DataFrame:
    """Negative binomial catches. Years and regions also interact, which the terms do not allow."""
    trips = YEARS * SETS_A_YEAR // sets_per_trip
    trip = np.repeat(np.arange(trips), 1 + rng.poisson(sets_per_trip - 1, trips))
    year, area = (rng.integers(size, size=trips)[trip] for size in (YEARS, REGIONS))
    hooks = np.ceil(rng.lognormal(np.log(250), 0.6, trips)[trip] * rng.lognormal(0, 0.2, len(trip)))
    effects = rng.normal(0, 0.3, (YEARS, 1)) + rng.normal(0, 0.2, (YEARS, REGIONS)) + [0, 0.5]
    mean = hooks**hook_power * rng.lognormal(0, trip_sd, trips)[trip] * np.exp(effects[year, area])
    catch = rng.poisson(mean * per_set / mean.mean() * rng.gamma(0.5, 2, len(trip)))
    return pd.DataFrame({"trip": trip, "year": year, "area": area, "hooks": hooks, "catch": catch})


def simulated_fleets(rng: np.random.Generator) -> Iterator[tuple[str, pd.DataFrame]]:
    for abundance, per_set in [("rare", 0.03), ("common", 0.3)]:
        yield f"Independent sets, {abundance}", simulated(rng, per_set, 1)
        yield f"Clustered trips, {abundance}", simulated(rng, per_set, 10, trip_sd=1)
        yield f"Not proportional to hooks, {abundance}", simulated(rng, per_set, 3, hook_power=0.3)


def study(fleet: pd.DataFrame, terms: list[str], share: float, draws: int) -> pd.DataFrame:
    """A row per family, and one for `auto`."""
    names = list(dict.fromkeys(["year", "area", *":".join(terms).split(":")]))
    grouped = fleet.groupby(names)
    frame = grouped[["hooks", "catch"]].sum().reset_index()
    variables = {name: Variable.of(frame[name], is_factor=True) for name in names}
    grid = Grid(variables, terms, len(frame))
    hooks = frame["hooks"].to_numpy(float)
    cells = Cells(variables["year"].codes, variables["area"].codes, hooks, hooks)
    truth = frame.pivot_table("catch", "year", "area", "sum", fill_value=0).to_numpy(float)
    truth = np.column_stack([truth, truth.sum(axis=1)])
    strata = frame.groupby(["year", "area"]).ngroup().to_numpy()
    columns = grouped.ngroup(), fleet["trip"], fleet["catch"] * 1.0, fleet["hooks"] * 1.0
    every_set = Sets(*(column.to_numpy() for column in columns))

    rng, rows = np.random.default_rng(77), []
    for _ in range(draws):
        sets = every_set.take((rng.random(every_set.trip.max() + 1) < share)[every_set.trip])
        *candidates, _ = compare(list(FAMILIES), grid, sets, strata)
        best = choose(candidates, cells.effort > 0)
        for candidate in candidates:
            total = low = high = np.full(truth.shape, np.nan)
            if candidate.model:
                years = [y.with_sum().estimate() for y in year_totals(candidate.model, cells)]
                total, _, _, low, high = np.moveaxis(years, 1, 0)
            held = (low <= truth) & (truth <= high)
            row = {
                "years": held[:, -1].mean(),
                "regions": held[:, :-1].mean(),
                "bias": total[:, -1].sum() / truth[:, -1].sum() - 1,
                "width": np.median((high - low)[:, -1] / truth[:, -1]),
            }
            rows += [
                {"family": n, **row} for n in [candidate.name, "auto"][: 1 + (candidate is best)]
            ]
    return pd.DataFrame(rows).groupby("family").mean().loc[[*FAMILIES, "auto"]]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("fleet", nargs="?", metavar="FLEET.csv", help="in place of the simulated")
    parser.add_argument("--catch", default="catch")
    parser.add_argument("--terms", nargs="+", default=["year", "area"])
    parser.add_argument("--share", type=float, default=0.05, help="of trips that are observed")
    parser.add_argument("--draws", type=int, default=100)
    options = parser.parse_args()
    fleets = simulated_fleets(np.random.default_rng(77))
    if options.fleet:
        trips = pd.read_csv(options.fleet)
        fleets = iter([(options.catch, trips.assign(trip=trips.index, catch=trips[options.catch]))])

    print("Each cell: **years held**, regions' years held, bias, median width ÷ truth.\n")
    print(f"| Fleet | {' | '.join(f'`{name}`' for name in [*FAMILIES, 'auto'])} |")
    print("|---" * (len(FAMILIES) + 2) + "|")
    met = True
    for name, fleet in fleets:
        result = study(fleet, options.terms, options.share, options.draws)
        figures = ("**{:.0%}**, {:.0%}, {:+z.0%}, {:.2f}".format(*row) for row in result.to_numpy())
        print(f"| {name} | {' | '.join(figures)} |", flush=True)
        met = met and result.loc["auto", "years"] >= TARGET
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
