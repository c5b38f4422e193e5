"""Write a workspace of simulated feeds. Usage: python benchmarks/fleet.py DIR [SCALE]

Scale 1 is "national": 1 million trips in 3 million logbook rows, 100,000 observed sets and
1.2 million catch rows of 50 species, over 30 years. A scale and a seed always give the same files.
"""

import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd

SHARKS = ["sandbar", "blacktip", "bull", "tiger", "spinner", "lemon", "nurse", "silky"]
SHARKS += ["great_hammerhead", "scalloped_hammerhead"]
SPECIES = SHARKS + [f"simulated_fish_{number:02}" for number in range(1, 41)]
GULF = [3, 4, 5, 6, 7, 8, 10, 11, 13, 14, 2481, 2684, 2783, 2884, 2988]
ATLANTIC = [
    2679,
    2779,
    2780,
    2880,
    2980,
    3080,
    3081,
    3179,
    3180,
    3278,
    3377,
    3476,
    3575,
    3675,
    3874,
]
AREAS = np.array(GULF + ATLANTIC)
FIRST_DAY, DAYS = np.datetime64("1993-01-01"), 30 * 365
SETS_PER_TRIP = 5


def labels(codes: np.ndarray, names: list[str]) -> pd.Categorical:
    return pd.Categorical.from_codes(codes, categories=pd.Index(names))


def logbook(rng: np.random.Generator, trips: int) -> pd.DataFrame:
    """Three rows a trip. Some trips use other gear, omit effort, cross regions or mistype hooks."""

    def per_row(values: np.ndarray) -> np.ndarray:
        return np.repeat(values, 3)

    rows = 3 * trips
    days = rng.integers(1, 9, trips)
    sets = np.where(rng.random(trips) < 0.002, 25 * days, 1 + rng.poisson(1.5 * days))
    hooks = 10 * rng.integers(5, 120, trips) * np.where(rng.random(trips) < 0.002, 10, 1)
    area = per_row(rng.choice(AREAS, trips))
    strayed = rng.random(rows) < 0.005
    area[strayed] = rng.choice(AREAS, strayed.sum())
    is_shark = rng.random(rows) < 0.8
    species = np.where(is_shark, rng.integers(0, 10, rows), rng.integers(10, 50, rows))
    return pd.DataFrame(
        {
            "trip_id": per_row(np.arange(trips) + 10_000_000),
            "vessel_id": labels(per_row(rng.integers(0, 900, trips)), vessels()),
            "land_date": per_row(FIRST_DAY + np.sort(rng.integers(0, DAYS, trips))),
            "days_away": per_row(days),
            "gear": labels(per_row((rng.random(trips) < 0.05).astype(int)), ["L", "H"]),
            "area": area,
            "sets": per_row(np.where(rng.random(trips) < 0.01, 0, sets)),
            "hooks_per_set": per_row(hooks),
            "species": labels(species, SPECIES),
            "pounds": 1 + rng.lognormal(6, 1, rows).astype(int),
        }
    )


def vessels() -> list[str]:
    return [f"V{number:03}" for number in range(900)]


def observer_sets(rng: np.random.Generator, sets: int) -> pd.DataFrame:
    trips = sets // SETS_PER_TRIP
    trip = np.repeat(np.arange(trips), SETS_PER_TRIP)
    return pd.DataFrame(
        {
            "trip_id": labels(trip, [f"OBS{number:07}" for number in range(trips)]),
            "set_number": np.tile(np.arange(SETS_PER_TRIP) + 1, trips),
            "vessel_id": labels(rng.integers(0, 900, trips)[trip], vessels()),
            "set_date": (FIRST_DAY + np.sort(rng.integers(0, DAYS, trips)))[trip],
            "gear": "bottom_longline",
            "program": labels(
                (rng.random(trips) < 0.1).astype(int)[trip], ["commercial", "research"]
            ),
            "area": rng.choice(AREAS, trips)[trip],
            "hooks": rng.integers(40, 1200, len(trip)),
        }
    )


def observer_catch(rng: np.random.Generator, sets: pd.DataFrame) -> pd.DataFrame:
    """Twelve rows a set on average; the nth commonest species is 1/n as common as the first."""
    rows = 12 * len(sets)
    weight = sets["hooks"].to_numpy() * rng.gamma(2, size=len(sets))
    of_set = np.sort(rng.choice(len(sets), rows, p=weight / weight.sum()))
    abundance = 1 / np.arange(1, len(SPECIES) + 1)
    catch = sets[["trip_id", "set_number"]].iloc[of_set].reset_index(drop=True)
    catch["species"] = labels(
        rng.choice(len(SPECIES), rows, p=abundance / abundance.sum()), SPECIES
    )
    dispositions = ["kept", "discarded_dead", "discarded_alive"]
    catch["disposition"] = labels(rng.choice(3, rows, p=[0.6, 0.15, 0.25]), dispositions)
    catch["count"] = rng.geometric(0.6, rows)
    return catch


def simulate(workspace: Path, scale: float = 1, seed: int = 77) -> None:
    rng = np.random.default_rng(seed)
    (workspace / "feeds").mkdir(parents=True, exist_ok=True)
    (workspace / "bycatch.yml").write_text("# Simulated data.\nback_calculate_from: 1981\n")

    def write(feed: str, frame: pd.DataFrame) -> None:
        dates = [name for name in frame.columns if name.endswith("_date")]
        columns = [f"{name}::date as {name}" if name in dates else name for name in frame.columns]
        rows = duckdb.from_df(frame).select(", ".join(columns))
        rows.write_csv(str(workspace / "feeds" / f"{feed}.csv"))

    write("logbook", logbook(rng, round(1_000_000 * scale)))
    sets = observer_sets(rng, round(100_000 * scale))
    write("observer_sets", sets)
    write("observer_catch", observer_catch(rng, sets))
    rates = {"species": SPECIES, "fishery": "bottom_longline", "rate": 0.4, "source": "simulated"}
    write("post_release_mortality", pd.DataFrame(rates))


if __name__ == "__main__":
    simulate(Path(sys.argv[1]), float(sys.argv[2]) if len(sys.argv) > 2 else 1)
