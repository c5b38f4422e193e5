"""Read from SQL the vessels behind the cells of a table of regions and years."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from bycatch.database import Connection
from bycatch.outputs.confidentiality.suppression import COMBINED, FEW, Cell, Vessels

Row = tuple[Any, ...]
Tables = dict[Row, dict[Cell, Vessels]]
Verdicts = dict[Row, dict[Cell, str]]  # for each table, what is withheld and why


def run(connection: Connection, script: str) -> None:
    connection.execute(Path(__file__).with_name(script).read_text(encoding="utf-8"))


def tables(connection: Connection, sql: str) -> Tables:
    """Rows that end in region, year and vessels, as one table for each value of what precedes."""
    found: Tables = defaultdict(dict)
    rows = connection.execute(f"from ({sql}) order by all").fetchall()
    for *key, region, year, vessels in rows:
        found[tuple(key)][region, year] = Vessels.of(vessels)
    return found


def as_rows(verdicts: Verdicts) -> list[Row]:
    return [(*key, *cell, why) for key, cells in verdicts.items() for cell, why in cells.items()]


def no_pooling(cells: dict[Cell, Vessels]) -> dict[Cell, str]:
    """Totals over years that nothing publishes are as good as withheld."""
    return {(region, None): FEW for region in {COMBINED, *(region for region, _ in cells)}}
