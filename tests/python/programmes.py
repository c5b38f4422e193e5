"""Invented observer programmes, many to a workspace: each is a fishery, and its species is fish."""

from typing import NamedTuple

from small import as_text, rows_of
from support import write_files

ANNUAL = "method: ratio\npooling: annual\n"
PARTIAL = "method: ratio\npooling: partial\n"


class Haul(NamedTuple):
    """A set of one hour, on a trip of its own unless `trip` is given."""

    dead: float = 0
    live: float = 0
    year: int = 2020
    region: str = "north"
    vessel: str = ""
    trip: str = ""
    hours: float = 1
    share: float = 1
    raising: float = 1
    condition: str = ""
    program: str = "commercial"


class Programme(NamedTuple):
    """`effort` is that of every region and year with a haul, or is given by (region, year)."""

    hauls: list[Haul]
    effort: float | dict = 400
    mortality: tuple = ((0.3,),)  # rate, rate_low, rate_high, condition, first_year, last_year


def hauls(counts, trips=0, **fields):
    """One haul for each count of dead fish, and empty ones up to so many trips."""
    return [Haul(count, **fields) for count in [*counts, *[0] * (trips - len(counts))]]


def programmes(folder, settings, fisheries):
    sets = rows_of("trip_id,set_number,gear,year,region,vessel_id,hours,sampled_share,program")
    catch = rows_of("trip_id,set_number,species,disposition,count,raising_factor,condition")
    efforts = [["fishery", "region", "year", "effort"]]
    rates = rows_of("species,fishery,rate,rate_low,rate_high,condition,first_year,last_year")
    for name, (observed, effort, mortality) in fisheries.items():
        for number, h in enumerate(observed):
            key = [f"{name} {h.trip or number}", number]
            sets.append([*key, name, h.year, h.region, h.vessel, h.hours, h.share, h.program])
            fates = [("discarded_dead", h.dead), ("discarded_alive", h.live)]
            catch += [[*key, "fish", fate, n, h.raising, h.condition] for fate, n in fates if n]
        cells = (
            effort if isinstance(effort, dict) else {(h.region, h.year): effort for h in observed}
        )
        efforts += [[name, *cell, hours] for cell, hours in cells.items()]
        rates += [["fish", name, *row, *[""] * (6 - len(row))] for row in mortality]
    gears = [["code", "fishery", "effort_unit"], *([name, name, "hours"] for name in fisheries)]
    files = {
        "bycatch.yml": "species: [fish]\n" + settings,
        "lookups/species.csv": "species\nfish",
        "lookups/areas.csv": "code,region\nnorth,north\nsouth,south",
        "lookups/gears.csv": as_text(gears),
        "feeds/observer_sets.csv": as_text(sets),
        "feeds/observer_catch.csv": as_text(catch),
        "feeds/annual_effort.csv": as_text(efforts),
        "feeds/post_release_mortality.csv": as_text(rates),
    }
    return write_files(folder, files)


class Total(NamedTuple):
    total_dead: float
    standard_error: float
    cv: float
    lower_95: float
    upper_95: float
    log_se: float
    interval_note: str


def totals(answer, region="combined"):
    """`total_mortality` by fishery and year."""
    sql = f"select fishery, year, {', '.join(Total._fields)} from {{total_mortality}}"
    rows = answer(f"{sql} where region = '{region}'")
    return {(fishery, year): Total(*rest) for fishery, year, *rest in rows}


def findings(answer):
    """Each check's details, with a note's in brackets."""
    families = ("estimate", "mortality", "sample", "vessel", "dominance", "borrowing")
    found = " union all ".join(f"from {{int_{family}_findings}}" for family in families)
    return dict(
        answer(f"""
            select check_name, list(if(is_minor, '(' || detail || ')', detail) order by detail)
            from ({found})
            group by all""")
    )
