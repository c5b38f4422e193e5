"""Make the grounds: SQL counts the vessels behind each cell, and Python chooses what must go."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from bycatch.database import Connection, insert_rows
from bycatch.outputs.confidentiality.index_parts import withheld_index_parts
from bycatch.outputs.confidentiality.positive_effort import withheld_positive_effort
from bycatch.outputs.confidentiality.species_groups import Nesting, behind_mixtures
from bycatch.outputs.confidentiality.suppression import (
    COMBINED,
    FEW,
    OVERLAP,
    UNKNOWN,
    Cell,
    Row,
    Vessels,
    no_pooling,
    withhold,
    withhold_further,
)
from bycatch.outputs.confidentiality.vessel_ids import vessel_key

FIRST = "0.1.0"  # the release whose warehouses have fewer relations

Tables = dict[Row, dict[Cell, Vessels]]  # of regions and years, each under its key
Withheld = dict[Row, dict[Cell, str]]  # of each table, what must go and why

_SPELLINGS = """
    select vessel_id from warehouse.intermediate.int_observer_sets
    union select vessel_id from warehouse.main.logbook_trips
    union select vessel_id from warehouse.intermediate.int_index_rows
    except select null"""
# A trip's first set in a cell stands for the others.
_KEPT = """
    insert into kept_catch
    select min(set_key) over (partition by cell, trip_key), species, animals
    from warehouse.intermediate.int_fraction_catch where is_kept"""


def make_grounds(connection: Connection, settings: Mapping[str, Any], release: str) -> None:
    """From the catalog `warehouse`, which that release built with those settings."""
    chosen = _choices(settings)
    columns = ", ".join(f"${name} as {name}" for name in chosen)
    connection.execute(f"create table settings as select {columns}", chosen)
    has_strata = settings.get("strata") is not None or settings["pooling"] == "stratified"
    if release == FIRST:
        trips = "intermediate.int_trips" if has_strata else "main.logbook_trips"
        connection.execute(f"set variable trips = 'warehouse.{trips}'")
    _run(connection, "sources_0_1.sql" if release == FIRST else "sources.sql")
    keys = [(text, vessel_key(text)) for (text,) in connection.execute(_SPELLINGS).fetchall()]
    _store(connection, "vessel_keys", "spelling vessel", keys)
    _run(connection, "vessels.sql")
    if settings.get("discard_fractions"):
        connection.execute(_KEPT)

    samples = _samples(connection)
    _catches(connection, samples)
    _efforts(connection, samples)
    _run(connection, "index_parts.sql")
    parts = withheld_index_parts(connection)
    _store(connection, "withheld_index_parts", "index_name kind part reason", parts)
    _run(connection, "grounds.sql")
    sums = withheld_positive_effort(connection)
    _store(connection, "positive_efforts", "fishery species fate region year reason", sums)
    if has_strata:
        _run(connection, "strata.sql")
    if release != FIRST and connection.execute("from warehouse.main.discard_sizes").fetchone():
        of_species = settings["lengths"]["species"].items()
        _store(connection, "given_bins", "code", [(c,) for c, own in of_species if own["bins"]])
        _run(connection, "lengths.sql")


def _choices(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that decide what a figure rests on."""
    terms = ":".join((settings.get("model") or {}).get("terms", [])).split(":")
    first_year, last_year = settings["reference_years"] or (None, None)
    return {
        **{key: settings[key] for key in ("method", "pooling", "expand", "catch_unit")},
        "models_strata": bool(set(terms) - {"year", "region", ""}),
        "has_by": bool((settings.get("strata") or {}).get("by")),
        "has_effects": settings.get("observer_effects") is not None,
        "has_bins": bool((settings.get("lengths") or {}).get("bins")),
        "first_year": first_year,
        "last_year": last_year,
    }


def _samples(connection: Connection) -> Withheld:
    """Where to withhold what was observed, and how much of that was watched."""
    samples = {
        key: withhold(cells, no_pooling(cells) if key[1] == "research" else {})
        for key, cells in _tables(connection, "sample_vessels").items()
    }
    unwatched = {
        key: withhold_further(cells, samples[*key, "commercial"])
        for key, cells in _tables(connection, "unwatched_vessels").items()
    }
    _record(connection, "withheld_samples", "fishery program", samples)
    _record(connection, "unwatched", "fishery", unwatched)
    return samples


def _catches(connection: Connection, samples: Withheld) -> None:
    """Where to withhold a catch, its count of positive sets, and how much of it was seen.

    The figures need three vessels that were observed, and none or three that caught it: the rate
    and the counts of one positive set give that set's catch and effort.
    """
    figures = connection.execute("from catch_figures").fetchall()
    members = connection.execute("from species_members").fetchall()
    nesting = Nesting.of(members, {row[2] for row in figures})
    insert_rows(connection, "contained", nesting.pairs())
    _run(connection, "catches.sql")

    def beyond(wholes: Withheld, parts: Tables) -> Withheld:
        """What must go further for the sake of each part. A group goes with its members."""
        found: Withheld = defaultdict(dict)
        for (fishery, program, name, fate, *_), cells in parts.items():
            more = withhold_further(cells, wholes[fishery, program, name, fate])
            for species in nesting.containing(name):
                found[fishery, program, species, fate].update(more)
        return found

    sampled = {row[:4]: samples[row[:2]] for row in figures}
    thin = beyond(sampled, _tables(connection, "catch_vessels"))
    catches = {key: cells | thin[key] for key, cells in sampled.items()}
    for row in figures:
        if row[2] in nesting.overlapping:
            catches[row[:4]][row[4:]] = OVERLAP
    mixed: Tables = defaultdict(dict)
    for *key, region, year, mixtures, fewest in connection.execute("from mixtures").fetchall():
        mixed[tuple(key)][region, year] = behind_mixtures(mixtures, fewest)
    series = "fishery program species fate"
    _record(connection, "withheld_catches", series, catches)
    _record(connection, "positives", series, beyond(catches, mixed))
    _record(connection, "raised", series, beyond(catches, _tables(connection, "raised_vessels")))


def _efforts(connection: Connection, samples: Withheld) -> None:
    """A cleared figure is known to all, so it neither needs a shield nor gives one."""
    _run(connection, "effort.sql")
    kinds, efforts = _tables(connection, "effort_vessels"), {}
    for fishery in {fishery for fishery, _ in kinds}:
        cleared, given, partly, wholly = (
            kinds[fishery, k] for k in ("cleared", "given", "partly_observed", "wholly_observed")
        )
        unobserved = partly | {cell: of for cell, of in given.items() if cell[0] != COMBINED}
        regions = unobserved | wholly
        withheld = no_pooling(regions) | dict.fromkeys(given, UNKNOWN)
        withheld |= {(COMBINED, y): UNKNOWN for _, y in given if (COMBINED, y) not in cleared}
        # Where all effort was observed, the two are one figure: it is no shield for unobserved
        # effort, and may be one for the sample.
        years, sample = {year for _, year in wholly}, samples.get((fishery, "commercial"), {})
        withheld = {cell: why for cell, why in sample.items() if cell[1] in years} | withheld
        withheld = withhold(regions, withhold(unobserved, withheld))
        for region, year in regions:
            if (COMBINED, year) in cleared and (COMBINED, year) in withheld:
                withheld.setdefault((region, year), FEW)
        efforts[(fishery,)] = {cell: why for cell, why in withheld.items() if cell not in cleared}
    _record(connection, "withheld_efforts", "fishery", efforts)


def _run(connection: Connection, script: str) -> None:
    connection.execute(Path(__file__).with_name(script).read_text(encoding="utf-8"))


def _tables(connection: Connection, relation: str) -> Tables:
    """Rows that end in region, year and vessels, as one table for each value of what precedes."""
    found: Tables = defaultdict(dict)
    for *key, region, year, ids in connection.execute(f"from {relation} order by all").fetchall():
        found[tuple(key)][region, year] = frozenset(ids or [])
    return found


def _record(connection: Connection, name: str, keys: str, withheld: Withheld) -> None:
    rows = [(*key, *cell, why) for key, cells in withheld.items() for cell, why in cells.items()]
    _store(connection, name, f"{keys} region year reason", rows)


def _store(connection: Connection, name: str, columns: str, rows: Iterable[Row]) -> None:
    typed = ", ".join(f"{c} {'integer' if c == 'year' else 'text'}" for c in columns.split())
    connection.execute(f"create table {name} ({typed})")
    insert_rows(connection, name, rows)
