"""Measure `total_mortality` under the designs of real programmes, and the error of each pooling.

Usage: python benchmarks/design_coverage.py [--draws N] [--seed N] [--only designs|poolings]

Each draw is a fresh simulated fleet and a fresh sample of it. The draws become the fisheries of one
workspace, so the figures are those of the warehouse's own models. A seed gives the same tables.
"""

import argparse
import runpy
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

_study = runpy.run_path(str(Path(__file__).with_name("total_coverage.py")))
MORTALITY, totals = _study["MORTALITY"], _study["totals"]
YEARS, VESSELS, LIVE_SHARE = 10, 40, 0.4
ANNUAL = "method: ratio\npooling: annual\n"
BY_VESSEL, UNOBSERVED = "sampling_unit: vessel\n", "expand: unobserved\n"


class Species(NamedTuple):
    per_set: float
    years: str = "steady"  # or falling fourfold, or erratic
    huge: float = 0  # the share of hauls that are 100 times the usual size


SPECIES = {
    "common": Species(1.5),
    "falling": Species(1.5, "falling"),
    "erratic": Species(1.5, "erratic"),
    "rare": Species(0.04),
    "rare_falling": Species(0.04, "falling"),
    "huge_hauls": Species(1.5, huge=0.005),
}
Choice = Callable[[pd.DataFrame, np.random.Generator], np.ndarray]


def random_trips(share: float) -> Choice:
    return lambda sets, rng: (rng.random(sets.trip_id.max() + 1) < share)[sets.trip_id]


def three_vessels(period: list[str]) -> Choice:
    """With all their trips, drawn anew in each period."""

    def choose(sets: pd.DataFrame, rng: np.random.Generator) -> np.ndarray:
        when = sets.groupby(period).ngroup().to_numpy() if period else np.zeros(len(sets), int)
        return (rng.random((when.max() + 1, VESSELS)).argsort(axis=1) < 3)[when, sets.vessel_id]

    return choose


class Design(NamedTuple):
    choose: Choice = random_trips(0.05)
    trips: int = 1000  # a year
    vessel_sd: float = 0  # of the log of a vessel's rate, and half as much again in each year
    gears: int = 1  # that share one rate of mortality
    live_share: float = LIVE_SHARE
    is_partly_watched: bool = False


def fleet(design: Design, rng: np.random.Generator) -> pd.DataFrame:
    """Trips of about three sets. Catches are negative binomial, with lognormal trip effects."""
    count = design.trips * YEARS
    trips = pd.DataFrame(
        {
            "year": np.arange(count) % YEARS,
            "quarter": rng.integers(4, size=count),
            "region": rng.choice(["north", "south"], count, p=[0.75, 0.25]),
            "vessel_id": rng.integers(VESSELS, size=count),
            "hooks": np.ceil(rng.lognormal(np.log(400), 0.4, count)),
        }
    )
    sets = trips.loc[trips.index.repeat(1 + rng.poisson(2, count))].reset_index(names="trip_id")
    for name, species in SPECIES.items():
        by_year = {
            "steady": np.zeros(YEARS),
            "falling": np.linspace(0.7, -0.7, YEARS),
            "erratic": rng.normal(0, 0.5, YEARS),
        }[species.years]
        by_vessel = design.vessel_sd * (
            rng.normal(size=VESSELS) + rng.normal(0, 0.5, (YEARS, VESSELS))
        )
        effects = by_year[sets.year] + by_vessel[sets.year, sets.vessel_id]
        mean = sets.hooks * np.exp(effects + rng.normal(0, 0.6, count)[sets.trip_id])
        mean *= species.per_set / mean.mean() * rng.gamma(1, 1, len(sets))
        sets[name] = rng.poisson(np.where(rng.random(len(sets)) < species.huge, 150, mean))
    return sets.assign(year=2000 + sets.year)


def observe(design: Design, draws: int, seed: int) -> tuple[dict[str, pd.DataFrame], pd.DataFrame]:
    """The feeds of all draws, and their true deaths. With several gears, a draw is a species."""
    rng = np.random.default_rng(seed)
    spread = (MORTALITY["rate_high"] - MORTALITY["rate_low"]) / (2 * 1.96)
    feeds: dict[str, list[pd.DataFrame]] = {"sets": [], "catch": [], "effort": [], "truth": []}
    for draw in range(draws):
        mortality = rng.normal(MORTALITY["rate"], spread)
        for gear in (f"draw_{draw}_{number}" for number in range(design.gears)):
            sets = fleet(design, rng).reset_index(names="set_number")
            seen = design.choose(sets, rng)
            share = np.ones(len(sets))
            if design.is_partly_watched:  # a third are slept through, and large catches subsampled
                share = np.where(sets.common > 3, 0.2, 1) * (rng.random(len(sets)) > 1 / 3)
            sets = sets.assign(gear=gear, trip_id=gear + "_" + sets.trip_id.astype(str))
            columns = ["trip_id", "set_number", "vessel_id", "gear", "year", "region", "hooks"]
            feeds["sets"].append(sets.loc[seen, columns].assign(sampled_share=share[seen]))
            effort = sets.groupby(["region", "year"], as_index=False).agg(effort=("hooks", "sum"))
            feeds["effort"].append(effort.assign(fishery=gear))
            for kind in SPECIES if design.gears == 1 else ["common"]:
                name = kind if design.gears == 1 else f"{kind}_{draw}"
                live = rng.binomial(sets[kind], design.live_share)
                for fate, counts in [("dead", sets[kind].to_numpy() - live), ("alive", live)]:
                    rows = sets.loc[seen, columns[:2]].assign(species=name, fate=fate)
                    rows["count"] = rng.binomial(counts[seen], share[seen])
                    feeds["catch"].append(rows[rows["count"] > 0])
                deaths = (sets[kind] - (1 - mortality) * live).groupby(sets.year).sum()
                total = gear if design.gears == 1 else "all"
                truth = deaths.reset_index(name="truth").assign(kind=kind, species=name)
                feeds["truth"].append(truth.assign(fishery=total, gear=gear))
    sets, catch, effort, truth = (pd.concat(frames) for frames in feeds.values())
    pairs = truth[["species", "gear"]].drop_duplicates().rename(columns={"gear": "fishery"})
    gears = pairs[["fishery"]].drop_duplicates()
    return {
        "lookups/gears": gears.assign(code=gears.fishery, effort_unit="hooks"),
        "feeds/observer_sets": sets,
        "feeds/observer_catch": catch,
        "feeds/annual_effort": effort,
        "feeds/post_release_mortality": pairs.assign(**MORTALITY),
    }, truth.groupby(["kind", "species", "fishery", "year"], as_index=False).truth.sum()


def score(found: pd.DataFrame, truth: pd.DataFrame) -> pd.DataFrame:
    """For each kind of species. A year with no interval counts as a miss."""
    rows = truth.merge(found, "left", ["species", "fishery", "year"])
    slack = 1e-9 * rows.truth
    rows = rows.assign(
        held=(rows.lower_95 <= rows.truth + slack) & (rows.truth - slack <= rows.upper_95),
        width=(rows.upper_95 - rows.lower_95) / rows.truth.where(rows.truth > 0),
        error=((rows.total_dead - rows.truth) / rows.groupby("kind").truth.transform("mean")) ** 2,
    )
    with np.errstate(divide="ignore"):
        within = abs(np.log(rows.truth / rows.total_dead)) <= 1.96 * rows.log_se + 1e-9
    rows["log_se"] = within.astype(float).where(rows.total_dead > 0)
    summary = {"held": "mean", "width": "median", "error": "mean", "log_se": "mean"}
    return rows.groupby("kind").agg(summary).assign(error=lambda scores: scores.error**0.5)


def study(design: Design, settings: list[str], draws: int, seed: int) -> Iterator[pd.DataFrame]:
    feeds, truth = observe(design, draws, seed)
    return (score(totals(feeds, chosen), truth) for chosen in settings)


_UNITS = {"by trip": ANNUAL, "by vessel": ANNUAL + BY_VESSEL}
_BORROWED = {
    "by vessel, pooled": "method: ratio\n" + BY_VESSEL,
    "by vessel, partial": "method: ratio\npooling: partial\n" + BY_VESSEL,
}
_MODEL = "method: model\nmodel: {family: delta_gamma}\n"
DESIGNS = {
    "Random trips": (Design(vessel_sd=0.6), _UNITS),
    "Three vessels a year": (
        Design(three_vessels(["year"]), 600, 0.6),
        _UNITS | _BORROWED | {"by vessel, model": _MODEL + BY_VESSEL},
    ),
    "Three vessels a quarter": (Design(three_vessels(["year", "quarter"]), 600, 0.6), _UNITS),
    "The same three vessels": (Design(three_vessels([]), 600, 0.6), _UNITS | _BORROWED),
    "Partly watched": (Design(is_partly_watched=True), {"": ANNUAL}),
    "Six gears, one mortality": (
        Design(random_trips(0.3), 100, gears=6, live_share=0.9),
        {"": ANNUAL},
    ),
    "90% of trips": (Design(random_trips(0.9), 80), {"": ANNUAL + UNOBSERVED}),
    "All trips, partly watched": (
        Design(random_trips(1), 80, is_partly_watched=True),
        {"": ANNUAL + UNOBSERVED},
    ),
}
POOLINGS = {
    "5% of trips": Design(),
    "5% of trips, 5 a year": Design(trips=100),
    "90% of trips": Design(random_trips(0.9), 80),
}


def print_row(name: str, cells: dict[str, str]) -> None:
    print(f"| {name} | {' | '.join(cells.get(kind, '') for kind in SPECIES)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--draws", type=int, default=40)
    parser.add_argument("--seed", type=int, default=77)
    parser.add_argument("--only", choices=["designs", "poolings"])
    options = parser.parse_args()
    print_row("", {kind: kind.replace("_", " ") for kind in SPECIES})
    if options.only != "poolings":
        print(
            "The share of years held, the median width over the truth, and the share within log_se"
        )
        for name, (design, settings) in DESIGNS.items():
            found = study(design, list(settings.values()), options.draws, options.seed)
            for how, scores in zip(settings, found, strict=True):
                cells = {
                    str(r.Index): f"**{r.held:.0%}**, {r.width:.2f}, {r.log_se:.0%}"
                    for r in scores.itertuples()
                }
                print_row(f"{name}, {how}".strip(", "), cells)
    if options.only != "designs":
        print("The error of annual, pooled and partial, and the share of years that partial held")
        poolings = [f"method: ratio\npooling: {name}" for name in ("annual", "pooled", "partial")]
        for name, design in POOLINGS.items():
            annual, pooled, partial = study(design, poolings, options.draws, options.seed)
            cells = {
                str(r.Index): f"{annual.error[r.Index]:.2f}, {pooled.error[r.Index]:.2f}, "
                f"**{r.error:.2f}**, {r.held:.0%}"
                for r in partial.itertuples()
            }
            print_row(name, cells)


if __name__ == "__main__":
    main()
