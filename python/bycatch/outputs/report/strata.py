"""Which rung of the ladder each cell's rate came from, and how much rests on borrowed rates."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from bycatch.database import records
from bycatch.outputs.release import Release, Row, grouped
from bycatch.outputs.report.content import Block, Chart, Section, parts_by
from bycatch.outputs.report.rung_chart import rung_chart
from bycatch.outputs.tables.labels import listed, stratum_name, stratum_order, title, words
from bycatch.outputs.tables.table import Column, Table, amount, named, readable

_ROWS_DRAWN, _CELLS_LISTED = 60, 2_000
# A cell has the same rung for every species and method.
_CELLS = """
    select fishery, region, stratum, year, effort, rung, trips, n, is_thin, pool
    from stratum_estimates where method = 'ratio' group by all order by all"""
_BORROWED = """
    select
        fishery, species, fate, sum(discards) as total,
        100 * coalesce(sum(discards) filter (rung > 0), 0) / nullif(total, 0) as borrowed,
        100 * coalesce(sum(discards) filter (is_thin), 0) / nullif(total, 0) as thin
    from stratum_estimates where method = ? group by all having total > 0 order by all"""


def strata_section(release: Release) -> Section:
    cells = records(release.connection, _CELLS) if "stratum_estimates" in release.relations else []
    if not cells:
        return Section("strata", "Strata")
    settings = release.settings.get("strata") or {}
    rungs = _rung_names(settings.get("ladder", []))
    borrowed = records(release.connection, _BORROWED, [release.settings["method"]])
    parts = parts_by("fishery", cells, partial(_blocks, release, rungs, borrowed))
    about = (
        f"A cell is one {listed(['region', 'year', *map(words, settings.get('by', []))])}. With "
        f"fewer than {settings.get('min_trips', 5)} observed trips of its own, it climbs the "
        "ladder to a wider pool of sets. Each rung adds to those below it."
    )
    if release.settings["pooling"] != "stratified":
        about += " These estimates do not feed the totals, which needs pooling: stratified."
    return Section("strata", "Strata", about, parts=parts)


def _rung_names(ladder: list[Any]) -> list[str]:
    steps = [
        f"any {words(step)}" if isinstance(step, str) else f"years within {step['year']}"
        for step in ladder
    ]
    return [f"{rung}: {step}" for rung, step in enumerate(["own sets", *steps])]


def _blocks(
    release: Release, rungs: list[str], borrowed: list[Row], fishery: str, cells: list[Row]
) -> Iterator[Block]:
    unit = release.units[fishery].effort
    cells.sort(key=lambda cell: (cell["region"], stratum_order(cell["stratum"]), cell["year"]))
    cells = [readable(c) | {"stratum": stratum_name(c["stratum"])} for c in cells]
    lines = grouped(cells, "region", "stratum")
    largest = set(sorted(lines, key=lambda key: -_effort(lines[key]))[:_ROWS_DRAWN])
    drawn = {", ".join(filter(None, key)): of for key, of in lines.items() if key in largest}
    yield Chart(
        partial(rung_chart, drawn, rungs),
        f"{title(fishery)}: the rung that gave each cell its rate. A figure, where there is room "
        "for one, is the number of observed trips in that pool. A blank cell was not fished.",
        [f"Of {len(lines):,} rows, the {len(drawn)} with the most effort are drawn."]
        if len(drawn) < len(lines)
        else [],
    )
    yield _rungs_table(fishery, cells, rungs)
    if of_fishery := [
        row | {"species": title(row["species"])} for row in borrowed if row["fishery"] == fishery
    ]:
        columns = [
            *named("species", "fate"),
            Column("borrowed", "From above rung 0 (%)", 0),
            Column("thin", "From too few trips (%)", 0),
        ]
        caption = f"{title(fishery)}: how much of all years' estimated discards is borrowed."
        yield Table(caption, columns, of_fishery, folded=len(of_fishery) > 12)
    columns = [
        *named("region", "stratum", "year"),
        amount("effort", f"Effort ({unit})", unit),
        Column("rung", "Rung", 0),
        Column("trips", "Trips", 0),
        Column("n", "Sets", 0),
        Column("pool", "Pool"),
    ]
    notes = [f"The first {_CELLS_LISTED:,} of {len(cells):,}: stratum_estimates has them all."]
    yield Table(
        f"{title(fishery)}: each cell, and the pool of its rate.",
        columns,
        cells[:_CELLS_LISTED],
        notes if len(cells) > _CELLS_LISTED else [],
        folded=True,
    )


def _effort(cells: list[Row]) -> float:
    return sum(cell["effort"] or 0 for cell in cells)


def _rungs_table(fishery: str, cells: list[Row], rungs: list[str]) -> Table:
    on = {name: [c for c in cells if c["n"] and c["rung"] == at] for at, name in enumerate(rungs)}
    on["No observed set"] = [cell for cell in cells if not cell["n"]]
    whole = _effort(cells)
    rows = [
        {
            "rung": name,
            "cells": len(of),
            "thin": sum(cell["is_thin"] for cell in of),
            "percent": 100 * _effort(of) / whole if whole else None,
        }
        for name, of in on.items()
        if of or name in rungs
    ]
    columns = [
        Column("rung", "Rung"),
        Column("cells", "Cells", 0),
        Column("thin", "With too few trips", 0),
        Column("percent", "Effort (%)", 1),
    ]
    return Table(f"{title(fishery)}: cells and effort on each rung.", columns, rows)
