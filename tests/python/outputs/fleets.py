"""Small invented fleets, each a fishery of one workspace, with the truth about every set."""

import random
from itertools import product
from typing import NamedTuple

from small import as_text

AREAS = {"atlantic": 2880, "gulf_of_mexico": 5}
YEARS = (2017, 2018, 2019)
FATES = {"dead": "discarded_dead", "live": "discarded_alive"}
# Nested groups, one that overlaps them, and a member (d) that is not listed on its own.
MEMBERS = {"a": "a", "b": "b", "c": "c", "ab": "ab", "abcd": "abcd", "bcd": "bcd", "cd": "cd"}
SPELLINGS = ("60000{}", "60000{}.0", "060000{}", "6.0000{}E+05", "600,00{}", "60000{}.000")


class Set(NamedTuple):
    number: int
    vessel: int
    region: str
    year: int
    program: str  # or `unobserved`, for the rest of a trip's effort
    effort: int
    catch: dict  # by species and fate
    month: int = 6


def csv(header, rows):
    return as_text([header.split(","), *rows])


def fleet(seed):
    """Most cells have vessels enough, so that the few thin ones have totals to hide behind."""
    draw, sets = random.Random(seed), []
    common = {kind: draw.choice([0, 0.15, 0.3, 0.6, 0.9]) for kind in product("abcd", FATES)}
    if seed % 2:
        common["d", "dead"] = common["d", "live"] = 0
    is_ample = seed % 3 == 0  # so that its strata have a chance
    for region, year in product(AREAS, YEARS):
        size = 8 if is_ample else draw.choice([1, 2, 4, 5, 6, 6, 7, 7, 8, 8])
        vessels = draw.sample(range(1, 9), size)
        unobserved = 1 if is_ample else draw.choice([0, 0.3, 1, 1, 1])
        research = draw.choice([0, 0, 0.3, 0.8])
        for vessel in vessels:
            programs = ["commercial"] * draw.randint(1, 4)
            programs += ["research"] * (draw.random() < research)
            programs += ["unobserved"] * 2 * (draw.random() < unobserved)
            for program in programs:
                catch = {k: draw.randint(1, 9) for k, p in common.items() if draw.random() < p}
                effort, month = draw.randrange(300, 999), draw.choice([2, 2, 8])
                sets.append(Set(len(sets), vessel, region, year, program, effort, catch, month))
    return sets


def files(fleets, settings="", in_trips=()):
    """The workspace of fleets by name. Each set is a trip, and its vessel is spelt any way.

    Effort is in hooks, but for the fleets `in_trips`.
    """
    draw, trips, sets, catch = random.Random(0), [], [], []
    for name, of_fleet in fleets.items():
        for one in of_fleet:
            trip, day, area = (
                f"{name}-{one.number}",
                f"{one.year}-{one.month:02}-20",
                AREAS[one.region],
            )
            landed, observed = (draw.choice(SPELLINGS).format(one.vessel) for _ in range(2))
            trips.append((trip, landed, day, 1, name, area, 1, one.effort, 1, "bull", 500))
            if one.program != "unobserved":
                sets.append((trip, 1, observed, day, name, one.program, area, one.effort, 1))
                catch += [(trip, 1, kind, FATES[fate], n) for (kind, fate), n in one.catch.items()]
    rules = ", ".join(f"{name}: {{outlier_percentile: 100}}" for name in fleets)
    return {
        "bycatch.yml": f"species: [{', '.join(MEMBERS)}]\nfisheries: {{{rules}}}\n{settings}",
        "lookups/gears.csv": csv(
            "code,fishery,effort_unit,rate_per",
            [(name, name, "trips" if name in in_trips else "hooks", 1000) for name in fleets],
        ),
        "lookups/species_groups.csv": csv(
            "species_group,species",
            [(group, one) for group, of in MEMBERS.items() if len(of) > 1 for one in of],
        ),
        "feeds/logbook.csv": csv(
            "trip_id,vessel_id,land_date,days_away,gear,area,sets,hooks_per_set,trips,"
            "species,pounds",
            trips,
        ),
        "feeds/observer_sets.csv": csv(
            "trip_id,set_number,vessel_id,set_date,gear,program,area,hooks,trips", sets
        ),
        "feeds/observer_catch.csv": csv("trip_id,set_number,species,disposition,count", catch),
        "feeds/post_release_mortality.csv": csv(
            "species,fishery,rate,rate_low,rate_high",
            [(species, name, 0.5, 0.3, 0.7) for species in MEMBERS for name in fleets],
        ),
    }
