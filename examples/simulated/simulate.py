"""Write this example's feeds. Every figure in them is invented: python simulate.py [FOLDER]"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

YEARS = np.arange(2012, 2022)
SURVEY_TREND = 0.06  # yearly change in the log odds and log rate of a hammerhead catch
FLEET_TREND = -0.05  # the same for sandbar sharks

random = np.random.default_rng(77)


def dates(years: np.ndarray, first_day: int = 0, last_day: int = 364) -> np.ndarray:
    days = random.integers(first_day, last_day, len(years))
    return (years - 1970).astype("datetime64[Y]").astype("datetime64[D]") + days


def counts(log_odds: np.ndarray, log_mean: np.ndarray) -> np.ndarray:
    present = random.logistic(size=len(log_odds)) < log_odds
    return present * np.ceil(random.lognormal(log_mean, 0.6)).astype(int)


def survey() -> dict[str, pd.DataFrame]:
    """Two coastal surveys. Hammerheads like salty water, and some of them are young of the year."""
    year = np.repeat(YEARS, 80)
    n = len(year)
    stations = pd.DataFrame(
        {
            "station": np.arange(1, n + 1),
            "date": dates(year, 90, 300),
            "vessel_id": random.choice(["RV1", "RV2", "RV3", "RV4", "RV5"], n),
            "latitude": random.uniform(29.1, 30.3, n).round(2),
            "longitude": random.uniform(-89.0, -86.0, n).round(2),
            "depth": random.uniform(3, 17, n).round(1),
            "salinity": random.normal(29, 4, n).round(1),
            "temperature": random.normal(27, 2, n).round(1),
            "hooks": 100,
        }
    )
    signal = (SURVEY_TREND * (year - 2016) + 0.1 * (stations["salinity"] - 29)).to_numpy()
    stations["great_hammerhead"] = counts(signal - 0.4, signal / 2)
    animals = stations[["station"]].loc[stations.index.repeat(stations["great_hammerhead"])]
    young = random.random(len(animals)) < 0.1
    animals["fork_length"] = random.normal(np.where(young, 650, 1500), np.where(young, 60, 260))
    measured = animals.sample(frac=0.9, random_state=random).sort_index(kind="stable")
    state = stations["station"] % 3 > 0
    return {
        "survey/state": stations[state],
        "survey/university": stations[~state],
        "survey_lengths": measured.astype(int),
    }


def pelagic_fleet() -> dict[str, pd.DataFrame]:
    """A fleet that moves north, where sandbar sharks are commoner, while the stock declines."""
    trip_year = np.repeat(YEARS, 70)
    trip = np.repeat(np.arange(len(trip_year)), 3)
    year, n = trip_year[trip], len(trip)
    area = random.binomial(3, 0.25 + 0.05 * (trip_year - YEARS[0]))[trip]
    date = dates(trip_year, 0, 360)[trip] + np.arange(n) % 3
    quarter = date.astype("datetime64[M]").astype(int) % 12 // 3
    vessel = random.integers(1, 25, len(trip_year))
    vessel[::60] = 25 + np.arange(len(vessel[::60]))  # vessels that fish only once
    swordfish_share = random.beta(1.2, 1.2, len(trip_year))[trip]
    hooks = random.integers(6, 11, n) * 100
    signal = (
        FLEET_TREND * (year - 2016)
        + 0.5 * (area - 1.5)
        + np.array([0.3, -0.3, -0.3, 0.3])[quarter]
        + random.normal(0, 0.25, (len(YEARS), 4))[year - YEARS[0], area]
    )
    sets = pd.DataFrame(
        {
            "trip_id": trip + 1,
            "vessel_id": [f"PL{number:02}" for number in vessel[trip]],
            "set_date": date,
            "area": np.array(["florida", "georgia", "carolina", "virginia"])[area],
            "latitude": (29 + 2 * area + random.uniform(0, 2, n)).round(1),
            "longitude": (-79.5 + 1.6 * area + random.uniform(0, 1.5, n)).round(1),
            "hooks": hooks,
            "swordfish": random.poisson(12 * swordfish_share),
            "tuna": random.poisson(12 * (1 - swordfish_share)),
            "sandbar": counts(signal, signal + np.log(hooks / 250)),
            "blacktip": counts(np.full(n, -1.5), np.zeros(n)),
        }
    )
    observed = sets[sets["trip_id"] % 8 == 0].drop(columns=["area", "latitude", "longitude"])
    observed["blacktip"] += random.poisson(0.3, len(observed))  # logbooks miss some
    return {"pelagic_logbook": sets, "pelagic_observer": observed}


def gillnet_fishery() -> dict[str, pd.DataFrame]:
    """Gillnet trips, of which one in five carries an observer."""
    year = np.repeat(YEARS, 50)
    n = len(year)
    trips = pd.DataFrame(
        {
            "trip_id": [f"G{number:03}" for number in range(1, n + 1)],
            "vessel_id": [f"GN{number:02}" for number in random.integers(1, 16, n)],
            "land_date": dates(year),
            "days_away": 1,
            "gear": "GN",
            "area": random.choice(["2780", "2880", "3080", "8", "10"], n),
            "sets": random.integers(2, 7, n),
            "species": "blacktip",
            "pounds": random.integers(200, 3000, n),
        }
    )
    observed = trips.iloc[::5]
    sets = observed.loc[observed.index.repeat(observed["sets"])]
    sets = sets.assign(
        set_number=sets.groupby("trip_id").cumcount() + 1, set_date=sets["land_date"]
    )
    catch = pd.concat(
        sets[["trip_id", "set_number"]].assign(
            species="scalloped_hammerhead",
            disposition=disposition,
            count=counts(np.full(len(sets), log_odds), np.zeros(len(sets))),
        )
        for disposition, log_odds in [("discarded_dead", -1.5), ("discarded_alive", -2.0)]
    ).sort_values(["trip_id", "set_number"], kind="stable")
    mortality = {"species": "scalloped_hammerhead", "fishery": "gillnet", "rate": [0.6]}
    return {
        "logbook": trips,
        "observer_sets": sets[["trip_id", "set_number", "vessel_id", "set_date", "gear", "area"]],
        "observer_catch": catch[catch["count"] > 0],
        "post_release_mortality": pd.DataFrame(mortality).assign(
            rate_low=0.4, rate_high=0.8, source="simulated"
        ),
    }


def reported_discards() -> dict[str, pd.DataFrame]:
    names = {"fishery": "pelagic_longline", "species": "scalloped_hammerhead", "region": "atlantic"}
    figures = {"year": YEARS, "dead_discards": random.poisson(40, len(YEARS))}
    return {"reported_discards": pd.DataFrame(names | figures)}


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "feeds"
    for name, table in (
        survey() | pelagic_fleet() | gillnet_fishery() | reported_discards()
    ).items():
        path = folder / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        table.to_csv(path, index=False, lineterminator="\n")
