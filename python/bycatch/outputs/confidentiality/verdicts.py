"""Count the vessels behind each figure, and record what must be withheld."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from bycatch.database import Connection, insert_rows
from bycatch.outputs.confidentiality.species_groups import Nesting
from bycatch.outputs.confidentiality.suppression import (
    COMBINED,
    FEW,
    MIN_VESSELS,
    OVERLAP,
    TWIN,
    UNKNOWN,
    Cell,
    Vessels,
    withhold,
    withhold_from_series,
)

Tables = dict[tuple[Any, ...], dict[Cell, Vessels]]
Row = tuple[object, ...]


def judge(connection: Connection, settings: Mapping[str, Any]) -> None:
    """Make the temporary `judged_` relations from the database attached as `warehouse`."""
    _run(connection, "vessels.sql")
    years = settings["reference_years"] or (None, None)
    insert_rows(connection, "settings", [(settings["method"], settings["pooling"], *years)])
    samples = {
        (fishery, program): withhold(cells, _no_pooling(cells) if program == "research" else {})
        for (fishery, program), cells in _tables(connection, "from sample_vessels").items()
    }
    rows = ((*key, *cell, why) for key, cells in samples.items() for cell, why in cells.items())
    insert_rows(connection, "withheld_samples", rows)
    insert_rows(connection, "withheld_effort", _effort(connection))
    insert_rows(connection, "withheld_catches", _catches(connection, samples))
    insert_rows(connection, "withheld_zeros", _zeros(connection))
    insert_rows(connection, "withheld_index_parts", _index_parts(connection))
    insert_rows(connection, "trip_counts", _trip_counts(connection))
    _run(connection, "derived.sql")


def _run(connection: Connection, script: str) -> None:
    connection.execute(Path(__file__).with_name(script).read_text(encoding="utf-8"))


def _tables(connection: Connection, sql: str) -> Tables:
    """Rows that end in region, year and vessels, as one table for each value of what precedes."""
    tables: Tables = defaultdict(dict)
    for *key, region, year, known, incomplete in connection.execute(sql).fetchall():
        tables[tuple(key)][region, year] = Vessels(frozenset(known), incomplete)
    return tables


def _no_pooling(cells: dict[Cell, Vessels]) -> dict[Cell, str]:
    """Totals over years that nothing publishes are as good as withheld."""
    return {(region, None): FEW for region in {COMBINED, *(region for region, _ in cells)}}


def _effort(connection: Connection) -> Iterator[Row]:
    select = "select * exclude (is_given) from effort_vessels where"
    given = _tables(connection, f"{select} is_given")
    regions = _tables(connection, f"{select} region <> 'combined'")
    for fishery in given.keys() | regions.keys():
        already = _no_pooling(regions[fishery]) | dict.fromkeys(given[fishery], UNKNOWN)
        for cell, reason in withhold(regions[fishery], already).items():
            yield (*fishery, *cell, reason)


def _catches(
    connection: Connection, samples: dict[tuple[str, str], dict[Cell, str]]
) -> Iterator[Row]:
    """A species' figures need three vessels that were observed, and none or three that caught it.

    The rate and the counts of one positive set give that set's catch and hooks.
    """
    series = connection.execute("""
        select fishery, 'commercial', species, fate, region, year
        from warehouse.main.observer_strata
        union all
        select fishery, 'research', species, fate, region, year
        from warehouse.main.research_discards""").fetchall()
    members = connection.execute(
        "select species, member from warehouse.staging.stg_species_members"
    ).fetchall()
    nesting = Nesting.of(members, {row[2] for row in series})
    insert_rows(connection, "listed_members", ((g, s) for s, g in nesting.parents.items()))

    withheld = {key: dict(samples[key[:2]]) for key in {row[:4] for row in series}}
    catches = _tables(connection, "from catch_vessels order by all")
    for (fishery, program, part, fate), cells in catches.items():
        of_part = withhold(cells, samples[fishery, program])
        for species in nesting.containing(part):
            withheld[fishery, program, species, fate].update(of_part)
    for row in series:
        if row[2] in nesting.overlapping:
            withheld[row[:4]][row[4:]] = OVERLAP
    for key, reasons in withheld.items():
        yield from ((*key, *cell, reason) for cell, reason in reasons.items())


def _zeros(connection: Connection) -> Iterator[Row]:
    """The effort of positive sets needs that none, or three, vessels had sets without a catch.

    A group's less a member's is that of the sets with only the other members, so a group's goes.
    """
    already: dict[Row, dict[Cell, str]] = defaultdict(dict)
    for *key, region, year, reason in connection.execute(
        """select * exclude (program) from withheld_catches where program = 'commercial'
           union all
           select fishery, species, fate, region, year, ? from warehouse.main.observer_strata
           semi join listed_members using (species)
           order by all desc""",
        [FEW],
    ).fetchall():
        already[tuple(key)].setdefault((region, year), reason)
    zeros = _tables(connection, "from zero_vessels")
    for series in zeros.keys() | already.keys():
        for cell, reason in withhold(zeros[series], already[series]).items():
            yield (*series, *cell, reason)


def _index_parts(connection: Connection) -> Iterator[Row]:
    series: dict[tuple[str, str], dict[str, Vessels]] = defaultdict(dict)
    sizes: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
    parts = connection.execute("from index_part_vessels").fetchall()
    for name, kind, part, size, known, incomplete in parts:
        series[name, kind][part] = Vessels(frozenset(known), incomplete)
        if size is not None:
            sizes[name, kind][part] = size
    withheld = {key: withhold_from_series(of, sizes[key]) for key, of in series.items()}
    years = {name: reasons for (name, kind), reasons in withheld.items() if kind == "year"}
    twins = _twins(connection, years)

    # Indices of one feed share rows, so one must not show a year that is a shield in the other.
    for pair in connection.execute("from index_pairs order by all").fetchall():
        one, other = (years.get(name, {}) for name in pair)
        if one.keys() & other.keys() and twins.isdisjoint(pair):
            one.update(dict.fromkeys(other.keys() - one.keys(), FEW))
            other.update(dict.fromkeys(one.keys() - other.keys(), FEW))
    for key, reasons in withheld.items():
        if key[0] in twins:
            reasons = dict.fromkeys(series[key], TWIN) | reasons
        yield from ((*key, part, reason) for part, reason in reasons.items())


def _twins(connection: Connection, withheld_years: Mapping[str, Mapping[str, str]]) -> set[str]:
    """The indices that, taken from another, would leave fewer than three vessels.

    Years that both show can be subtracted one by one, and the rest only together.
    """
    left: dict[Row, set[str]] = defaultdict(set)
    for one, other, kind, year, known in connection.execute("from index_differences").fetchall():
        is_hidden = year in withheld_years[one] or year in withheld_years[other]
        left[one, other, kind, None if is_hidden else year].update(known)
    return {str(key[1]) for key, vessels in left.items() if len(vessels) < MIN_VESSELS}


def _trip_counts(connection: Connection) -> Iterator[Row]:
    """No count of all trips is published, so these need no shields."""
    for *counted, known, incomplete in connection.execute("from filter_vessels").fetchall():
        yield (*counted, Vessels(frozenset(known), incomplete).reason)
