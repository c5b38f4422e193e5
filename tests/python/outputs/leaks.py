"""Search published figures for a linear combination that involves fewer than three vessels.

Each figure is written as a weighted sum of unknowns, each of which belongs to one vessel. The
reader is taken to know every weight. To cover a new relation, add its columns to `SUMS`.
"""

import math
from collections import defaultdict
from itertools import combinations
from typing import NamedTuple

import numpy as np

from outputs.fleets import FATES, MEMBERS

STRATA = "strata: {by: [quarter], min_trips: 5, ladder: [quarter, {year: 1}]}"


class Sum(NamedTuple):
    measure: str  # sums combine only with those of the same measure
    weights: dict  # by unknown: a tuple of its vessel, its value, and whatever tells it apart
    is_exact: bool = True  # the figure is this sum itself, and not a function of it

    @property
    def value(self):
        return sum(weight * unknown[1] for unknown, weight in self.weights.items())


def under(sets, row, *programs, year="year"):
    """The sets that a row of a relation is about."""
    when = row[year] if year else None
    return [
        one
        for one in sets
        if one.program in (programs or ["commercial"])
        and row["region"] in (one.region, "combined")
        and when in (one.year, None)
    ]


def sample(sets, row):
    return under(sets, row, year=None if row.get("pooling") == "pooled" else "year")


def caught(one, row):
    return [kind for kind in MEMBERS[row["species"]] if (kind, row["fate"]) in one.catch]


def count(sets):
    return Sum("sets", {(one.vessel, 1, one.number): 1 for one in sets})


def effort(sets, weight=1):
    return Sum("effort", {(one.vessel, one.effort, one.number): weight for one in sets})


def animals(sets, row, weight=1):
    fate = row["fate"]
    unknowns = [
        (s.vessel, s.catch[k, fate], s.number, k, fate) for s in sets for k in caught(s, row)
    ]
    return Sum("animals", dict.fromkeys(unknowns, weight))


def logs(sets, row):
    """Or any other function of a set's catch: a mixture of members is an unknown of its own."""
    weights = {}
    for one in sets:
        if kinds := caught(one, row):
            rate = 1000 * sum(one.catch[kind, row["fate"]] for kind in kinds) / one.effort
            weights[one.vessel, math.log(rate), one.number, row["fate"], *kinds] = 1
    return Sum("logs", weights, is_exact=False)


def positives(sets, row):
    return count(one for one in sets if caught(one, row))._replace(measure=f"{row['fate']} sets")


def added(*sums):
    weights = defaultdict(float)
    for one in sums:
        for unknown, weight in one.weights.items():
            weights[unknown] += weight
    return Sum(sums[0].measure, weights)


def hooks(sets):
    return sum(one.effort for one in sets)


def cells(sets, row):
    """Each cell's sets, and its pool's under `STRATA`. Every set is a trip of its own."""
    found = defaultdict(list)
    for one in under(sets, row, "commercial", "unobserved"):
        found[one.region, one.month].append(one)
    for (region, month), fished in found.items():
        own = row | {"region": region}
        of_year = under(sets, own)
        rungs = [[one for one in of_year if one.month == month], of_year]
        window = [one for one in under(sets, own, year=None) if abs(one.year - row["year"]) <= 1]
        yield fished, next((pool for pool in rungs if len(pool) >= 5), window)


def rate(sets, row):
    """Stands for a rate's errors and bounds too, which are functions of the same sets."""
    if row["pooling"] == "stratified":
        pools = defaultdict(list)
        for fished, pool in cells(sets, row):
            pools[tuple(one.number for one in pool)] += fished
        found = [logs(pool, row) for _, pool in cells(sets, row)] + list(
            map(effort, pools.values())
        )
        return [one._replace(is_exact=False) for one in found]
    observed = sample(sets, row)
    if row["pooling"] == "filled" and len(observed) <= 5:
        years = {one.year for one in under(sets, row, year=None)}
        return [logs(under(sets, row | {"year": year}), row) for year in years]
    found = [logs(observed, row)]
    if row["method"] == "ratio":
        found += [animals(observed, row, 1000 / hooks(observed))]
    return found


def discards(sets, row):
    fleet = under(sets, row, "commercial", "unobserved")
    found = [effort(fleet)._replace(is_exact=False)]
    if row["method"] == "ratio" and row["pooling"] != "filled":
        terms = [animals([], row)]
        parts = cells(sets, row) if row["pooling"] == "stratified" else [(fleet, sample(sets, row))]
        for fished, pool in parts:
            seen = [
                s for s in fished if s.program == "commercial" and row["expand"] == "unobserved"
            ]
            weight = (hooks(fished) - hooks(seen)) / (hooks(pool) or 1)
            terms += [animals(seen, row), animals(pool, row, weight)]
        found += [added(*terms)]
    return found


def interval(sets, row):
    """It weighs the year's own sets against the rate that the year was given."""
    own = [animals(under(sets, row), row | {"fate": fate}) for fate in FATES]
    return [one._replace(is_exact=False) for one in own]


def total_dead(sets, row):
    """For `method: ratio`, whose totals are linear, and a mortality rate of a half."""
    if row.get("scenario", "base") != "base":
        return []
    parts = []
    for fate, share in zip(FATES, (1, 0.5), strict=True):
        of_fate = row | {"fate": fate, "pooling": row["chosen_pooling"], "method": "ratio"}
        if row.get("basis") != "estimated":
            parts.append(animals(under(sets, row, "research"), of_fate, share))
        if row.get("basis") != "observed":
            _, part = discards(sets, of_fate)
            parts.append(Sum("animals", {key: share * w for key, w in part.weights.items()}))
    return [added(*parts)]


SUMS = {
    "fishing_effort": {
        "effort": lambda sets, row: [effort(under(sets, row, "commercial", "unobserved"))],
        "research_effort": lambda sets, row: [effort(under(sets, row, "research"))],
        "logbook_effort": lambda sets, row: [
            effort(under(sets, row, "commercial", "unobserved", "research"))
        ],
    },
    "observer_coverage": {
        "observed_sets": lambda sets, row: [count(under(sets, row))],
        "observed_effort": lambda sets, row: [effort(under(sets, row))],
        "effort": lambda sets, row: [effort(under(sets, row, "commercial", "unobserved"))],
    },
    "observer_strata": {
        "n": lambda sets, row: [count(sample(sets, row))],
        "m": lambda sets, row: [positives(sample(sets, row), row)],
        "log_mean": lambda sets, row: [logs(sample(sets, row), row)],
        "observed_effort": lambda sets, row: [effort(sample(sets, row))],
        "positive_effort": lambda sets, row: [
            effort(s for s in sample(sets, row) if caught(s, row))
        ],
        "animals": lambda sets, row: [animals(sample(sets, row), row)],
    },
    "research_discards": {
        "observed_sets": lambda sets, row: [count(under(sets, row, "research"))],
        "discards": lambda sets, row: [animals(under(sets, row, "research"), row)],
    },
    "discard_estimates": {
        "n": lambda sets, row: [count(sample(sets, row))],
        "m": lambda sets, row: [positives(sample(sets, row), row)],
        "rate": rate,
        "discards": discards,
        "observed": lambda sets, row: [animals(under(sets, row), row)],
    },
    "catch_scenarios": {"total_dead": total_dead},
    "total_mortality": {"total_dead": total_dead, "upper_95": interval},
}


def published_sums(sets, relations, settings):
    """Each sum, with the species that it is of. It must come to the figure that was published."""
    context = {"expand": settings.get("expand"), "chosen_pooling": settings["pooling"]}
    for relation, columns in SUMS.items():
        for row in relations[relation]:
            for column, sums in columns.items():
                if isinstance(row[column], int | float):
                    for one in sums(sets, row | context):
                        is_right = math.isclose(one.value, row[column], abs_tol=1e-9)
                        assert is_right or not one.is_exact, (relation, column, row, one.value)
                        yield row.get("species", ""), one


def search(sets, relations, settings):
    """Each measure and pair of vessels that some combination of the figures isolates.

    A count of one species' sets less another's is allowed: it is of no use without knowing which
    sets they share, and is then known already. A group shares its members' sets by definition.
    """
    measures = defaultdict(lambda: defaultdict(set))
    for species, one in published_sums(sets, relations, settings):
        measures[one.measure][species].add(frozenset(one.weights.items()))
    leaks = set()
    for measure, of in measures.items():
        if not measure.endswith(" sets"):
            leaks |= {(measure, pair) for pair in isolated(set().union(*of.values()))}
            continue
        for name, own in of.items():
            within = set().union(*(of[part] for part in of if set(part) < set(name)))
            found = isolated(own | within)
            known = isolated(own | within, within) if found and within else {}
            leaks |= {(measure, pair) for pair in found if found[pair] > known.get(pair, 0)}
    return sorted(leaks)


def isolated(sums, only=None):
    """For each pair of vessels, how many independent combinations involve no other vessel."""
    unknowns = sorted({unknown for weights in sums for unknown, _ in weights}, key=str)
    if not unknowns:
        return {}
    rows = map(dict, sums if only is None else only)
    matrix = np.array([[row.get(unknown, 0) for unknown in unknowns] for row in rows], float)
    _, sizes, basis = np.linalg.svd(matrix, full_matrices=False)
    basis = basis[sizes > 1e-9]
    vessels = np.array([unknown[0] for unknown in unknowns])
    found = {}
    for pair in combinations(sorted({0, *vessels.tolist()}), 2):
        # A unit combination lies wholly within the pair's unknowns if its part there has length 1.
        lengths = np.linalg.svd(basis[:, np.isin(vessels, pair)], compute_uv=False)
        if ways := np.count_nonzero(lengths > 1 - 1e-11):
            found[pair] = ways
    return found
