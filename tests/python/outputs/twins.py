"""Twin fleets: they differ in a figure of one vessel, and in none of the sums that are published.

Every well fished cell of a fleet holds two lots of trips, `x` and `y`, and its thin cell holds `x`
alone. In the twin, the thin cell has `y` instead. Wherever a published total would then change,
withheld cells exchange the two lots until it is made of the very same trips again. So any sum over
them is as it was, and so are its squares, its logs and its jackknife by trip or by vessel. Which
cells are withheld is read from the fleet's own public export. A public figure that still differs
tells the reader something of the thin cell that the published sums do not.
"""

import random
from collections.abc import Callable
from itertools import combinations, product
from typing import NamedTuple

from outputs.fleets import csv

AREAS = {"north": 901, "south": 902, "west": 903}
SPARSE, UNOBSERVED = 2018, 2020  # years whose strata must borrow, and without observers
YEARS = range(2015, 2021)
MONTHS = (2, 8)
STRATA = "strata: {by: [quarter], min_trips: 6, ladder: [{year: 1}, year, region]}\n"
BINS = "bins: {from: 20, to: 100, by: 20}"
INDEX = "indices: {fish: {feed: survey, catch: fish, effort: hooks}}\n"
# The group `ac` has a member, c, that is not listed on its own.
SPECIES = ("a", "ac", "w")
A, LIVE_A, POOR_A, KEPT_A = (("a", fate) for fate in ("dead", "live", "poor", "kept"))
C, W, LIVE_W = ("c", "dead"), ("w", "dead"), ("w", "live")
FATES = {  # as a disposition and a condition
    "dead": ("discarded_dead", ""),
    "live": ("discarded_alive", ""),
    "poor": ("discarded_alive", "poor"),
    "kept": ("kept", ""),
}
TRIP_EFFORT = 4000  # more than observers see of any trip


class Cell(NamedTuple):
    region: str
    year: int
    month: int


class Haul(NamedTuple):
    effort: int
    catch: dict  # by species and fate
    watched: float = 1


class Trip(NamedTuple):
    vessel: int
    effort: int
    hauls: tuple = ()  # that were observed
    program: str = "commercial"
    each: float = 1.25  # what an animal weighs, or 0 if none was weighed
    raising: int = 1  # of its dead `a`, which were subsampled
    length: int = 0  # of the smaller of two animals of `a`, if they were measured


def observed(vessel, draw, size=9, program="commercial"):
    kinds = [((A, LIVE_A, POOR_A, KEPT_A, W, LIVE_W), 1), ((C,), 0.5), ((), 0)]
    hauls = [
        Haul(draw.randrange(300, 999), {kind: draw.randint(2, size) for kind in of}, watched)
        for of, watched in kinds
        if watched or program == "commercial"
    ]
    effort = TRIP_EFFORT if program == "commercial" else sum(haul.effort for haul in hauls)
    return Trip(vessel, effort, tuple(hauls), program, length=draw.randrange(20, 40 + size))


def with_catch(trip, kind, amount):
    """With this much, or none, in each haul that had any."""
    hauls = [
        haul._replace(
            catch={k: m for k, n in haul.catch.items() if (m := amount if k == kind else n)}
        )
        for haul in trip.hauls
    ]
    return trip._replace(hauls=tuple(hauls))


def fishing_only(trip):
    return trip._replace(hauls=())


class Story(NamedTuple):
    """How one vessel comes to be alone behind a figure."""

    figure: tuple  # the relation, column and rows whose published sums the twin keeps
    x: list
    y: list
    others: Callable  # what becomes of any other vessel's trip where it is thin: None if it goes
    thin_in: str = "region year"  # what a cell shares with the thin one, to be thin too
    regions: int = 2
    effort_unit: str = "hooks"
    cleared: bool = False  # whether the thin year's combined effort is in print


def _stories():
    draw = random.Random(0)
    one, other = observed(8, draw, 4), observed(9, draw, 60)
    lone, second = (observed(v, draw, size, "research") for v, size in ((18, 4), (19, 60)))
    sample = "observer_strata", "n", {}
    effort = "fishing_effort", "effort", {"effort_source": "logbook"}
    small, large = [Trip(8, 1500)], [Trip(8, 70000)]

    def catch(kind, listed=None, **more):
        rows = {"species": listed or kind[0], "fate": kind[1]}
        lots = [with_catch(one, kind, 1)], [with_catch(one, kind, 70)]
        figure = "observer_strata", "animals", rows
        return Story(figure, *lots, lambda trip: with_catch(trip, kind, 0), **more)

    def wholly_observed(trip):
        return trip._replace(effort=sum(h.effort for h in trip.hauls)) if trip.hauls else None

    def watching(trip, share):
        hauls = [haul._replace(watched=1 if haul.catch else share) for haul in trip.hauls]
        return with_catch(trip._replace(hauls=tuple(hauls)), LIVE_W, 0)

    def no_research(trip):
        return trip if trip.program == "commercial" else None

    return {
        "one_observed": Story(sample, [one], [other], fishing_only, regions=1),
        "one_observed_in_a_region": Story(sample, [one], [other], fishing_only),
        "one_ever_observed": Story(sample, [one], [other], fishing_only, "region", regions=3),
        "one_observed_in_a_stratum": Story(
            sample, [one], [other], fishing_only, "region year month", regions=1
        ),
        "one_killed": catch(A),
        "one_released": catch(LIVE_W, regions=1),
        "one_released_in_poor_condition": catch(POOR_A, regions=1)._replace(
            figure=("observer_strata", "animals", {"species": "a", "fate": "live"}),
            x=[with_catch(with_catch(one, POOR_A, 1), LIVE_A, 30)],
            y=[with_catch(with_catch(one, POOR_A, 30), LIVE_A, 1)],
        ),
        "one_kept": catch(KEPT_A)._replace(figure=("discard_fractions", "kept", {"species": "a"})),
        "one_measured": Story(
            ("discard_sizes", "mean_length", {"species": "a"}),
            [one],
            [one._replace(length=95)],
            lambda trip: trip._replace(length=0),
        ),
        "one_subsampled": Story(
            ("discard_estimates", "cv", {"species": "a", "fate": "dead", "method": "ratio"}),
            [with_catch(watching(one, 1), A, 4)._replace(raising=2)],
            [with_catch(watching(one, 1), A, 1)._replace(raising=8)],
            lambda trip: with_catch(watching(trip, 1), A, 8),  # so alike that the floor counts
            regions=1,
        ),
        "one_was_partly_watched": Story(
            ("observer_coverage", "watched_effort", {}),
            [watching(one, 0.9)],
            [watching(one, 0.1)],
            lambda trip: watching(trip, 1),
            thin_in="",
            regions=1,
        ),
        "one_took_a_member": catch(C, "ac", regions=1),
        "one_ever_released": catch(LIVE_W, thin_in=""),
        "one_ever_killed_in_a_region": catch(W, thin_in="region"),
        "one_weighed": catch(W, thin_in="", regions=1)._replace(
            x=[one], y=[one._replace(each=9)], others=lambda trip: trip._replace(each=0)
        ),
        "one_fished": Story(effort, small, large, lambda trip: None, regions=1),
        "one_went_unobserved": Story(effort, small, large, wholly_observed),
        "one_fished_a_stratum": Story(
            effort, small, large, wholly_observed, "region year month", regions=1
        ),
        "one_fished_under_a_cleared_total": Story(
            effort, small, large, wholly_observed, cleared=True
        ),
        "one_made_the_trips": Story(
            effort, small, small * 5, lambda trip: None, regions=1, effort_unit="trips"
        ),
        "one_did_research": Story(
            ("research_discards", "observed_sets", {}), [lone], [second], no_research
        ),
    }


STORIES = _stories()


class Fleet(NamedTuple):
    story: Story
    thin: Cell
    others: dict  # each cell's trips, but for the lots
    lots: dict  # each cell's, such as "xy"

    def trips(self):
        for cell, others in self.others.items():
            own = [trip for lot in self.lots[cell] for trip in getattr(self.story, lot)]
            yield from ((cell, trip) for trip in [*others, *own])


def fleet(name, seed):
    story, draw = STORIES[name], random.Random(f"{name}{seed}")
    regions = list(AREAS)[: story.regions]
    thin = Cell(draw.choice(regions), draw.choice([2015, 2016]), draw.choice(MONTHS))
    has_research = story.x[0].program == "research"
    others, lots = {}, {}
    for cell in map(Cell._make, product(regions, YEARS, MONTHS)):
        size = draw.choice([5, 9, 20])
        vessels = {SPARSE: 3, UNOBSERVED: 0}.get(cell.year, 6)
        trips = [observed(vessel, draw, size) for vessel in draw.sample(range(1, 8), vessels)]
        trips += [Trip(vessel, draw.randrange(2000, 9000)) for vessel in range(1, 5)]
        trips += [observed(v, draw, size, "research") for v in (11, 12, 13) if has_research]
        is_thin = all(getattr(cell, key) == getattr(thin, key) for key in story.thin_in.split())
        others[cell] = list(filter(None, map(story.others, trips))) if is_thin else trips
        has_lots = not is_thin and cell.year != UNOBSERVED
        lots[cell] = "x" if cell == thin else "xy" * has_lots
    return Fleet(story, thin, others, lots)


def twin(original, published):
    """`published` has the region and year of each sum that is shown. A year may be None."""
    thin, lots = original.thin, original.lots
    free = [
        cell
        for cell in lots
        if lots[cell] == "xy"
        and (cell[:2] == thin[:2] or (cell[:2] not in published and cell.month == thin.month))
    ]
    for size in range(6):
        for cells, signs in product(combinations(free, size), product((1, -1), repeat=size)):
            moves = {thin: 1, **dict(zip(cells, signs, strict=True))}
            if not any(_change(moves, *place) for place in published):
                swapped = {c: lots[c].replace(*"xy"[::sign]) for c, sign in moves.items()}
                return original._replace(lots=lots | swapped)
    raise AssertionError(f"The published sums fix the figure of {thin}: it has no twin.")


def _change(moves, region, year):
    """How many more lots `y` a sum has."""
    return sum(
        sign
        for cell, sign in moves.items()
        if region in (cell.region, "combined") and year in (cell.year, None)
    )


def files(fleets, settings, lengths_settings=BINS):
    """The workspace in which each fleet is a fishery."""
    logbook, sets, catch, lengths = [], [], [], []
    for name, of in fleets.items():
        for number, (cell, trip) in enumerate(of.trips()):
            trip_id, day = f"{name}-{number}", f"{cell.year}-{cell.month:02}-20"
            where = f"V{trip.vessel}", day, name, AREAS[cell.region]
            logbook.append((trip_id, *where, 1, trip.effort, 1, "a", 500))
            if trip.hauls and trip.length:
                lengths += [
                    (trip_id, 1, "a", "F", trip.length),
                    (trip_id, 1, "a", "M", trip.length + 15),
                ]
            for set_number, haul in enumerate(trip.hauls, start=1):
                sets.append(
                    (trip_id, set_number, *where, trip.program, haul.effort, 0.25, haul.watched)
                )
                for (species, fate), n in haul.catch.items():
                    raising = trip.raising if (species, fate) == A else 1
                    amounts = n, n * trip.each or "", raising
                    catch.append((trip_id, set_number, species, *FATES[fate], *amounts))
    rules = ", ".join(f"{name}: {{outlier_percentile: 100, min_shark_share: 0}}" for name in fleets)
    return {
        "bycatch.yml": f"species: [{', '.join(SPECIES)}]\nfisheries: {{{rules}}}\n"
        f"discard_fractions: true\nlengths: {{{lengths_settings}}}\n{settings}",
        "lookups/areas.csv": csv("area,region", [(area, name) for name, area in AREAS.items()]),
        "lookups/gears.csv": csv(
            "code,fishery,effort_unit",
            [(name, name, of.story.effort_unit) for name, of in fleets.items()],
        ),
        "lookups/species.csv": "species,catch_unit,weight_a,weight_b\na,,1e-5,3\nc,,,\nw,kg,,\n",
        "lookups/species_groups.csv": "species_group,species\nac,a\nac,c\n",
        "feeds/logbook.csv": csv(
            "trip_id,vessel_id,land_date,gear,area,sets,hooks_per_set,trips,species,pounds", logbook
        ),
        "feeds/observer_sets.csv": csv(
            "trip_id,set_number,vessel_id,set_date,gear,area,program,hooks,trips,sampled_share",
            sets,
        ),
        "feeds/observer_catch.csv": csv(
            "trip_id,set_number,species,disposition,condition,count,weight,raising_factor", catch
        ),
        "feeds/observer_lengths.csv": csv("trip_id,set_number,species,sex,length", lengths),
        "feeds/annual_effort.csv": csv(
            "fishery,region,year,effort,cleared",
            [
                (n, "combined", of.thin.year, 3e5, "yes")
                for n, of in fleets.items()
                if of.story.cleared
            ],
        ),
        "feeds/post_release_mortality.csv": csv(
            "species,fishery,condition,rate,rate_low,rate_high",
            [(species, name, "", 0.5, 0.3, 0.7) for species in SPECIES for name in fleets]
            + [("a", name, "poor", 0.9, 0.8, 1) for name in fleets],
        ),
    }


def survey(is_twin):
    """A year of one vessel, and the small year that shields it, exchange all of their rows."""
    draw, names = random.Random(0), {2015: 2016, 2016: 2015} if is_twin else {}
    rows = [
        (
            names.get(year, year),
            f"S{vessel}",
            29.5,
            -88.5 + station % 2,
            100,
            draw.randint(1, 9) * (station > 0),
        )
        for year, vessels in {2015: 1, 2016: 3, 2017: 4, 2018: 5}.items()
        for vessel, station in product(range(vessels), range(5))
    ]
    return {"feeds/survey.csv": csv("year,vessel_id,latitude,longitude,hooks,fish", rows)}
