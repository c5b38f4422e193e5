"""How often the tests for observer effects alarm, on simulated fleets.

    python benchmarks/observer_alarms.py [--fleets 4000] [--seed 1]

Each fleet is a fishery of one stacked logbook, which the project's own models rank and judge.
Exits with 1 if a false alarm's rate is over 6%.
"""

import argparse
import sys
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from bycatch.database import connect
from bycatch.warehouse.evaluator import Evaluator

LIMIT = 0.06
TRIPS_AT_ONCE = 400_000


@dataclass(frozen=True)
class Design:
    name: str
    vessels: int = 40
    trips: int = 10  # of a vessel in a year, on average
    years: int = 1
    coverage: float = 0.1
    season: float = 0  # how far the log of landings swings
    favoured: Literal["large", "summer", None] = None  # observed three times as often
    stratified: bool = False  # by what is favoured
    whole_vessels: bool = False
    watched_landings: float = 1
    true_alarms: tuple[str, ...] = ()


DESIGNS = [
    Design("Random trips"),
    Design("15 vessels of 6 trips, for ten years", vessels=15, trips=6, years=10),
    Design("Seasons", season=0.7),
    Design("Seasons, unequal coverage, strata", season=0.7, favoured="summer", stratified=True),
    Design("Large vessels favoured, strata", favoured="large", stratified=True),
    Design("8 vessels, 20% coverage", vessels=8, coverage=0.2),
    Design("3 vessels of 20 trips, 20% coverage", vessels=3, trips=20, coverage=0.2),
    Design("60 vessels of 2 trips", vessels=60, trips=2),
    Design("8 vessels, 90% coverage", vessels=8, coverage=0.9),
    Design("A fifth of the vessels, whole", coverage=0.2, whole_vessels=True),
    Design(
        "30% of 20 vessels, whole, for three years", 20, years=3, coverage=0.3, whole_vessels=True
    ),
    Design("Large vessels favoured", 100, favoured="large", true_alarms=("fleet",)),
    Design(
        "A fifth of the vessels, whole, large ones favoured",
        100,
        coverage=0.2,
        favoured="large",
        whole_vessels=True,
        true_alarms=("fleet",),
    ),
    Design(
        "Observed trips land 15% less", 100, watched_landings=0.85, true_alarms=("fleet", "within")
    ),
]

# What the models would have made of feeds with these trips.
STAND_INS = {
    "stg_settings": """
        select true as has_observer_effects, null::text[] as metrics, 'stratified' as pooling,
            'ratio' as method, true as has_strata""",
    "int_sampling_units": "select distinct fishery, 'vessel' as sampling_unit from trips",
    "int_trip_parts": """
        select *, days as days_away, 'all' as region, 0 as month, true as is_main,
            null as exclusion_reason
        from trips""",
    "int_trip_groups": """
        select distinct fishery, region, year, month, by_text, exclusion_reason
        from int_trip_parts""",
    "int_strata": "select distinct by_text, month, by_text::text as stratum from int_trip_groups",
    "int_trip_reports": "select distinct vessel_id from trips",
    "int_trip_metrics": """
        select trip_id, landed, species, top_share, areas, null::map(text, double) as others
        from trips""",
    "int_observer_sets": """
        select trip_id, fishery, 'commercial' as program from trips where observed""",
    "observed_trips": "select trip_id, trip_id as logbook_trip_id from trips where observed",
    "int_link_years": """
        select 0 as fishery, 0 as year, false as few_link, true as has_logbook, 1 as trips,
            1 as linked, 0 as absent, 0 as unsought""",
}


def simulate(design: Design, fleets: int, rng: np.random.Generator) -> pd.DataFrame:
    """Large vessels stay out longer and land more. Some metrics are skewed, and some tied."""
    vessels = fleets * design.vessels
    size = rng.normal(size=vessels)
    activity = rng.gamma(4, design.trips * design.years / 4, vessels)
    vessel = np.repeat(np.arange(vessels), rng.poisson(activity))
    count = len(vessel)
    summer = np.sin(2 * np.pi * rng.random(count))
    year = rng.integers(0, design.years, count)

    is_favoured = {"large": size[vessel] > 0, "summer": summer > 0}.get(design.favoured or "")
    chance = design.coverage * (1 if is_favoured is None else np.where(is_favoured, 1.5, 0.5))
    draw = rng.random(vessels)[vessel] if design.whole_vessels else rng.random(count)
    observed = draw < chance

    scale = 0.6 * size[vessel] + design.season * summer + 0.05 * year
    days = 1 + rng.poisson(3 * np.exp(0.5 * scale))
    landed = 500 * days**0.3 * np.exp(scale + rng.normal(0, 0.3, count))
    species = 1 + rng.poisson(3 * np.exp(0.3 * scale))
    return pd.DataFrame(
        {
            "trip_id": np.arange(count),
            "fishery": vessel // design.vessels,
            "vessel_id": pd.Categorical.from_codes(
                vessel % design.vessels, pd.Index([f"V{n}" for n in range(design.vessels)])
            ),
            "year": year,
            "by_text": is_favoured if design.stratified else False,
            "observed": observed,
            "days": days,
            "landed": np.round(landed * np.where(observed, design.watched_landings, 1)),
            "species": species,
            "top_share": np.round(1 - rng.beta(3, 2, count) * (1 - 1 / species), 4),
            "areas": 1 + rng.poisson(0.05 * days),
            "effort": 100 * rng.poisson(2 * days),
        }
    )


def alarms(trips: pd.DataFrame) -> np.ndarray:
    """How many fleets get each test's alarm for all years, and how many each warning."""
    with connect() as connection:
        connection.register("simulated", trips)
        connection.execute("create table trips as from simulated")
        for name, sql in STAND_INS.items():
            connection.execute(f"create view {name} as {sql}")
        models = Evaluator(connection, {name: name for name in STAND_INS})
        return np.array(
            connection.execute(f"""
                from (
                    select count(distinct fishery) filter (fleet_alarm),
                        count(distinct fishery) filter (within_alarm)
                    from {models.ref("observer_effects")} where year is null
                ), (
                    select count(*) filter (check_name = 'observed_trips_differ'),
                        count(*) filter (check_name = 'fishing_changes_when_observed')
                    from {models.ref("int_effect_findings")} where not is_minor
                )""").fetchone()
        )


def rates(design: Design, fleets: int, rng: np.random.Generator) -> np.ndarray:
    step = max(1, TRIPS_AT_ONCE // (design.vessels * design.trips * design.years))
    batches = (min(step, fleets - done) for done in range(0, fleets, step))
    counts = [alarms(simulate(design, batch, rng)) for batch in batches]
    return np.asarray(np.sum(counts, axis=0) / fleets)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--fleets", type=int, default=4000, help="half, where alarms are true")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()

    missed = False
    print("| Design | `fleet_alarm` | `within_alarm` | Fleet warns | Within warns |")
    print("|---|--:|--:|--:|--:|")
    for number, design in enumerate(DESIGNS):
        fleets = arguments.fleets // (2 if design.true_alarms else 1)
        found = rates(design, fleets, np.random.default_rng([arguments.seed, number]))
        # Whole vessels' trips are not independent, which only the warning allows for.
        tests = ["" if design.whole_vessels else "fleet", "within", "fleet", "within"]
        cells = []
        for test, rate in zip(tests, found, strict=True):
            is_miss = bool(test) and test not in design.true_alarms and rate > LIMIT
            missed |= is_miss
            cells.append(f"{rate:.1%}{' (missed)' if is_miss else ''}")
        print(f"| {design.name} | {' | '.join(cells)} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
