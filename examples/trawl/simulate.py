"""Write this example's sources and true totals. All are invented: python simulate.py [FOLDER]

Only `random()` and the four operations are used, which give the same bits on every processor.
"""

import csv
import random
import sys
from collections.abc import Iterable
from pathlib import Path

YEARS = range(2019, 2025)
OBSERVED_SHARE = 0.09
# Trips a year, by division and mesh in mm. Few use the large mesh in the Irish Sea.
FLEET = {("7.a", 80): 130, ("7.a", 100): 30, ("7.g", 80): 90, ("7.g", 100): 150}
# Kilograms discarded for each one kept. Whiting escape the large mesh, and rays live in the south.
WHITING = {80: 0.20, 100: 0.04}
RAY = {"7.a": 0.01, "7.g": 0.04}
WHITING_YEARS = dict(zip(YEARS, (1.0, 1.1, 1.7, 1.4, 0.9, 0.7), strict=True))
RAY_MORTALITY = 0.3
# The discards' usual length in cm. A strong year class arrives in 2021, and grows.
WHITING_CM = dict(zip(YEARS, (23, 22, 17, 20, 24, 26), strict=True))
LARGE_HAUL, MOST_MEASURED = 450, 15  # kg kept, and whiting a trip

HAULS = ("Trip", "Haul", "Vessel", "Year", "Month", "Day", "Division", "Mesh", "Kept kg", "Sorted")
CATCH = ("Whiting kept", "Whiting dead", "Ray dead", "Ray alive")
LANDINGS = ("Sheet", "Vessel", "Landed", "Division", "Mesh", "Nephrops", "Whitefish", "Monkfish")
LENGTHS = ("Trip", "Haul", "cm", "kg")

draw, on_deck = random.Random(7).random, random.Random(8).random


def between(first: int, last: int) -> int:
    return first + int(draw() * (last - first + 1))


def skewed(factors: int) -> float:
    """A positive number with mean 1, whose tail grows with the number of factors."""
    product = 1.0
    for _ in range(factors):
        product *= 0.3 + 1.4 * draw()
    return product


def trip_hauls(year: int, division: str, mesh: int) -> list[tuple[int, float, float, float]]:
    """Each haul's kept weight, whiting, dead ray and live ray. Hauls of one trip are alike."""
    size, whiting_luck, ray_luck = 260 * skewed(1), skewed(2), skewed(3)
    hauls = []
    for _ in range(between(2, 6)):
        kept = round(size * skewed(1))
        whiting = kept * WHITING[mesh] * WHITING_YEARS[year] * whiting_luck * skewed(2)
        ray = kept * RAY[division] * ray_luck * skewed(2) * 3 * (draw() < 1 / 3)
        dead = ray * 0.6 * draw()
        hauls.append((kept, round(whiting, 1), round(dead, 1), round(ray - dead, 1)))
    return hauls


def sort(kept: int, catch: Iterable[float]) -> tuple[float, list[float]]:
    """The share of a haul that the observer sorts, and the weights in that share."""
    if kept < LARGE_HAUL:
        return 1, [round(kg, 1) for kg in catch]
    return 0.25, [round(kg * 0.25 * (0.7 + 0.6 * on_deck()), 1) for kg in catch]


def measure(year: int, mesh: int, kg_sorted: float) -> list[tuple[int, float]]:
    """The lengths and weights of some discarded whiting. Those of one haul are alike."""
    usual = WHITING_CM[year] + (mesh - 80) / 5 + 4 * (on_deck() - 0.5)
    fish = []
    for _ in range(MOST_MEASURED):
        cm = round(usual + 6 * (on_deck() + on_deck() + on_deck() - 1.5))
        kg = round(7e-6 * cm * cm * cm * (0.9 + 0.2 * on_deck()), 3)
        if (kg_sorted := kg_sorted - kg) > 0:
            fish.append((cm, kg))
    return fish


def write(path: Path, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([header, *rows])


def simulate(folder: Path) -> None:
    landings: list[tuple[object, ...]] = []
    observed: list[tuple[object, ...]] = []
    lengths: list[tuple[object, ...]] = []
    truth: dict[tuple[str, int], float] = {}
    for year in YEARS:
        trips = sorted(
            (between(1, 12), between(1, 26), division, mesh)
            for (division, mesh), usual in FLEET.items()
            for _ in range(between(usual * 9 // 10, usual * 11 // 10))
        )
        for month, day, division, mesh in trips:
            sheet, vessel = 50001 + len(landings), f"V{between(1, 24):02}"
            hauls = trip_hauls(year, division, mesh)
            kept = sum(haul[0] for haul in hauls)
            nephrops = round(kept * draw() * (0.9 if mesh == 80 else 0.2))
            whitefish = round((kept - nephrops) * draw())
            landed = (nephrops, whitefish, kept - nephrops - whitefish)
            landings.append(
                (sheet, vessel, f"{day + 2:02}/{month:02}/{year}", division, mesh, *landed)
            )
            for _, whiting, dead, alive in hauls:
                deaths = {"whiting": whiting, "thornback_ray": dead + RAY_MORTALITY * alive}
                for species, kg in deaths.items():
                    truth[species, year] = truth.get((species, year), 0) + kg
            if draw() < OBSERVED_SHARE:
                whiting_share = whitefish / kept * (0.3 + 0.4 * on_deck())
                for number, (kept, *discards) in enumerate(hauls, 1):
                    haul, where = (sheet, number), (year, month, day + number // 4, division, mesh)
                    share, weights = sort(kept, (kept * whiting_share, *discards))
                    cells = (kg or "" for kg in weights)
                    observed.append((*haul, vessel, *where, kept, share, *cells))
                    if number == 1:
                        lengths += [(*haul, *fish) for fish in measure(year, mesh, weights[1])]
    write(folder / "sources/hauls.csv", HAULS + CATCH, observed)
    write(folder / "sources/lengths.csv", LENGTHS, lengths)
    write(folder / "sources/landings.csv", LANDINGS, landings)
    totals = ((*key, round(kg)) for key, kg in sorted(truth.items()))
    write(folder / "true_totals.csv", ("species", "year", "total_dead"), totals)


if __name__ == "__main__":
    simulate(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
