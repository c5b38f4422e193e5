"""Measure each method's bias, coverage and interval width on fleets whose true rate is known.

Usage: python benchmarks/coverage.py [SURVEY.csv ...] [--catch COLUMN ...] [--draws N] [--trips N]

Three kinds of fleet are simulated, and each survey file stands in for one more. A draw observes
whole trips, with replacement, and the truth is the fleet's animals over its effort. A survey needs
a row per set with a trip, its effort and counts of animals. A seed always gives the same table.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from bycatch.estimators.delta_lognormal import delta_lognormal
from bycatch.estimators.estimate import Estimate
from bycatch.estimators.mean_ratio import PositiveSets, SetMoments, mean_ratio
from bycatch.estimators.ratio import ratio

OBSERVED_SETS = 650
SURVEY_TRIPS = 45
FLEET_SETS = 300_000
TARGET = (0.93, 0.98)
NOT_CATCH = {"set_id", "set_number", "year", "month", "day", "vessel_id", "area", "bait_returned"}


class Fleet(NamedTuple):
    """A row per set in each array. Trips are numbered from 0, and their sets are adjacent."""

    name: str
    trip: np.ndarray
    effort: np.ndarray
    animals: np.ndarray
    observed_trips: int


def simulated(
    rng: np.random.Generator,
    name: str,
    per_set: float,
    sets_per_trip: int,
    trip_sd: float = 0,
    hook_power: float = 1,
) -> Fleet:
    """Negative binomial catches (size 0.5) that average `per_set` animals.

    The expected catch goes with hooks to the power `hook_power`, and with a lognormal trip effect.
    """
    trips = FLEET_SETS // sets_per_trip
    trip = np.repeat(np.arange(trips), 1 + rng.poisson(sets_per_trip - 1, trips))
    hooks = np.ceil(rng.lognormal(np.log(250), 0.6, trips)[trip] * rng.lognormal(0, 0.2, len(trip)))
    expected = hooks**hook_power * rng.lognormal(0, trip_sd, trips)[trip]
    expected *= per_set / expected.mean()
    animals = rng.poisson(expected * rng.gamma(0.5, 2, len(trip)))
    return Fleet(name, trip, hooks, animals, round(OBSERVED_SETS / sets_per_trip))


def simulated_fleets(rng: np.random.Generator) -> Iterator[Fleet]:
    for abundance, per_set in [("rare", 0.03), ("common", 0.3)]:
        yield simulated(rng, f"Independent sets, {abundance}", per_set, 1)
        yield simulated(rng, f"Clustered trips, {abundance}", per_set, 10, trip_sd=1)
        yield simulated(rng, f"Not proportional to hooks, {abundance}", per_set, 3, hook_power=0.3)


def survey_fleets(path: Path, options: argparse.Namespace) -> Iterator[Fleet]:
    sets = pd.read_csv(path)
    if options.effort not in sets:
        raise ValueError(f"{path} has no column {options.effort}: name the effort with --effort")
    sets = sets[sets[options.effort] > 0]
    has_trips = options.trip in sets
    trip = sets[options.trip] if has_trips else sets.index
    sets = sets.assign(_trip=pd.factorize(trip)[0]).query("_trip >= 0")
    sets = sets.sort_values("_trip", kind="stable")
    for column in options.catch or count_columns(sets.drop(columns="_trip"), options):
        if column not in sets:
            raise ValueError(f"{path} has no column {column}")
        known = sets.dropna(subset=column)
        yield Fleet(
            f"{path.stem}: {column}" + ("" if has_trips else " (each set its own trip)"),
            pd.factorize(known["_trip"])[0],
            known[options.effort].to_numpy(float),
            known[column].to_numpy(float),
            SURVEY_TRIPS if has_trips else OBSERVED_SETS,
        )


def count_columns(sets: pd.DataFrame, options: argparse.Namespace) -> list[str]:
    """The columns that look like catches: whole numbers, of which the least is 0."""
    numbers = sets.select_dtypes("number").fillna(0)
    counts = (numbers % 1 == 0).all() & (sets[numbers.columns].min() == 0) & (numbers.max() > 0)
    names = [n for n in numbers.columns[counts] if n not in NOT_CATCH | {options.trip}]
    if not names:
        raise ValueError("no column looks like counts of animals: name some with --catch")
    return names


def observe(
    fleet: Fleet, draws: int, rng: np.random.Generator
) -> tuple[np.ndarray, dict[str, Estimate]]:
    """Each draw's number of positive sets, and its estimates from the sums the warehouse takes."""
    sizes = np.bincount(fleet.trip)
    chosen = rng.integers(len(sizes), size=(draws, fleet.observed_trips))

    y, x = (np.bincount(fleet.trip, values)[chosen] for values in (fleet.animals, fleet.effort))
    animals, effort = y.sum(axis=1), x.sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        shift = (y - (animals / effort)[:, None] * x) / (effort[:, None] - x)

    positive = fleet.animals > 0
    positives_of = np.bincount(fleet.trip[positive], minlength=len(sizes))
    n, m = sizes[chosen].sum(axis=1), positives_of[chosen].sum(axis=1)
    taken = positives_of[chosen].ravel()
    rows = np.repeat(positives_of.cumsum()[chosen].ravel() - taken.cumsum(), taken)
    rates = (fleet.animals / fleet.effort)[positive][rows + np.arange(len(rows))]
    draw = np.repeat(np.arange(draws), m)

    def total(values: np.ndarray) -> np.ndarray:
        return np.bincount(draw, values, minlength=draws)

    log_mean = total(np.log(rates)) / np.maximum(m, 1)
    log_variance = total((np.log(rates) - log_mean[draw]) ** 2) / np.maximum(m - 1, 1)
    return m, {
        "delta_lognormal": delta_lognormal(n, m, log_mean, log_variance),
        "mean_ratio": mean_ratio(
            SetMoments(n, m, total(rates), total(rates**2), total(rates**3)),
            PositiveSets(draw, rates, np.ones_like(draw)),
        ),
        "ratio": ratio(
            fleet.observed_trips, animals, effort, (shift**2).sum(axis=1), (shift**4).sum(axis=1)
        ),
    }


def study(fleet: Fleet, draws: int, seed: int) -> pd.DataFrame:
    """A row per method. Every draw counts, and one with no interval counts as a miss."""
    m, estimates = observe(fleet, draws, np.random.default_rng(seed))
    truth = fleet.animals.sum() / fleet.effort.sum()
    return pd.DataFrame(
        {
            "fleet": fleet.name,
            "positive_sets": m.mean(),
            "method": method,
            "bias": result.rate.mean() / truth - 1,
            "coverage": np.mean((result.lower_95 <= truth) & (truth <= result.upper_95)),
            "truth_above": np.mean(truth > result.upper_95),
            "width": np.nanmedian(result.upper_95 - result.lower_95) / truth,
        }
        for method, result in estimates.items()
    )


def print_table(results: pd.DataFrame, draws: int) -> None:
    print("| Fleet | Positive sets | Method | Bias | Coverage | Truth above | Width ÷ truth |")
    print("|---|--:|---|--:|--:|--:|--:|")
    for row in results.itertuples():
        print(
            f"| {row.fleet} | {row.positive_sets:.0f} | `{row.method}` | {row.bias:+.0%} "
            f"| {row.coverage:.1%} | {row.truth_above:.1%} | {row.width:.2f} |"
        )
    error = np.sqrt(0.95 * 0.05 / draws)
    print(f"\n{draws:,} draws: a coverage near 95% has a standard error of {error:.1%}.")
    missed = results[(results["method"] == "ratio") & ~results["coverage"].between(*TARGET)]
    names = "; ".join(missed["fleet"]) or "none"
    print(f"Fleets where `ratio` covers outside {TARGET[0]:.0%} to {TARGET[1]:.0%}: {names}.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("surveys", nargs="*", type=Path, metavar="SURVEY.csv")
    parser.add_argument("--catch", nargs="+", help="default: every column of counts with zeros")
    parser.add_argument("--effort", default="hooks", help="default: hooks")
    parser.add_argument("--trip", default="trip_id", help="without it, each set is a trip")
    parser.add_argument("--trips", type=int, help="trips a draw; default: 45, or about 650 sets")
    parser.add_argument("--draws", type=int, default=4000)
    parser.add_argument("--seed", type=int, default=77)
    options = parser.parse_args()
    if options.draws < 1 or (options.trips is not None and options.trips < 2):
        parser.error("the study needs at least 1 draw of at least 2 trips")

    try:
        surveys = [fleet for path in options.surveys for fleet in survey_fleets(path, options)]
    except (OSError, ValueError) as error:
        parser.error(str(error))
    fleets = [*simulated_fleets(np.random.default_rng([options.seed, 0, 1])), *surveys]
    if options.trips:
        fleets = [fleet._replace(observed_trips=options.trips) for fleet in fleets]
    results = pd.concat(study(fleet, options.draws, options.seed) for fleet in fleets)
    print_table(results, options.draws)


if __name__ == "__main__":
    main()
