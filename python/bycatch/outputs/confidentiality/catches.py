"""Which figures of each species' and group's catch to withhold."""

from collections import defaultdict

import numpy as np

from bycatch.database import Connection, insert_rows
from bycatch.outputs.confidentiality.counting import Tables, Verdicts, run, tables
from bycatch.outputs.confidentiality.species_groups import Nesting
from bycatch.outputs.confidentiality.suppression import (
    MIN_VESSELS,
    OVERLAP,
    Vessels,
    withhold,
    withhold_further,
)

_SERIES = """
    select fishery, 'commercial', species, fate, region, year from warehouse.main.observer_strata
    union all
    select fishery, 'commercial', species, 'kept', region, year from warehouse.main.observer_strata
    where fate = 'dead' and exists (from kept_catch)
    union all
    select fishery, 'research', species, fate, region, year from warehouse.main.research_discards"""
# Every name is a member of itself. For a group that matters only if a catch goes by its name.
_MEMBERS = """
    select species, member from warehouse.staging.stg_species_members
    qualify member <> species or count(*) over (partition by species) = 1 or member in (
        select name from warehouse.staging.stg_codes where kind = 'species' and is_in_catch
    )"""
# A trip's first set in a cell stands for the others.
_KEPT = """
    insert into kept_catch
    select min(set_key) over (partition by cell, trip_key), species, animals
    from warehouse.intermediate.int_fraction_catch where is_kept"""
_NONE, _ENOUGH = Vessels(frozenset()), Vessels(frozenset(map(str, range(MIN_VESSELS))))


def withheld_catches(
    connection: Connection, samples: Verdicts, has_kept: bool
) -> tuple[Verdicts, ...]:
    """Where to withhold a catch, its count of positive sets, and how much of it was seen.

    The figures need three vessels that were observed, and none or three that caught it: the rate
    and the counts of one positive set give that set's catch and effort.
    """
    connection.execute("create temp table kept_catch (set_key int8, species text, animals double)")
    if has_kept:
        connection.execute(_KEPT)
    series = connection.execute(_SERIES).fetchall()
    nesting = Nesting.of(connection.execute(_MEMBERS).fetchall(), {row[2] for row in series})
    connection.execute("create temp table contained (species text, member text, is_direct boolean)")
    insert_rows(connection, "contained", nesting.pairs())
    run(connection, "catches.sql")

    withheld = {key: dict(samples[key[:2]]) for key in {row[:4] for row in series}}
    for key, cells in tables(connection, "from catch_vessels").items():
        fishery, program, name, fate, _ = key
        of_part = withhold(cells, samples[fishery, program])
        for species in nesting.containing(name):
            withheld[fishery, program, species, fate].update(of_part)
    for row in series:
        if row[2] in nesting.overlapping:
            withheld[row[:4]][row[4:]] = OVERLAP

    def further(of_parts: Tables) -> Verdicts:
        found: Verdicts = defaultdict(dict)
        for (fishery, name, fate), cells in of_parts.items():
            more = withhold_further(cells, withheld[fishery, "commercial", name, fate])
            for species in nesting.containing(name):
                found[fishery, species, fate].update(more)
        return found

    raised = tables(connection, "from raised_vessels")
    return withheld, further(_mixtures(connection)), further(raised)


def _mixtures(connection: Connection) -> Tables:
    """A group's positive sets less some members' are the sets of some mixtures of members.

    So each mixture needs three vessels. And a count that the members' own already give, as where
    one is never caught without another, can shield nothing.
    """
    found: Tables = defaultdict(dict)
    for *key, region, year, mixtures, fewest in connection.execute("from mixtures").fetchall():
        is_safe = fewest >= MIN_VESSELS and _is_new(mixtures)
        found[tuple(key)][region, year] = _ENOUGH if is_safe else _NONE
    return found


def _is_new(mixtures: list[list[str]]) -> bool:
    members = sorted({member for mixture in mixtures for member in mixture})
    counts = np.array([[1, *(member in mixture for member in members)] for mixture in mixtures])
    return not members or np.linalg.matrix_rank(counts) > np.linalg.matrix_rank(counts[:, 1:])
