"""A column in which no cell can be what its name says means something else, and costs no row."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice
from typing import get_args

from bycatch.feeds.schema import Feed
from bycatch.settings import DecimalMark
from bycatch.sources.formats import Table
from bycatch.sources.formats.typed import unmarked
from bycatch.sources.layout import Column
from bycatch.sources.notes import Note
from bycatch.sources.values.numbers import parse_number
from bycatch.sources.values.sql import MISSING

_ROWS_SAMPLED = 1000  # of each file of an index's feed


def as_found(feed: Feed, tables: Collection[Table], notes: list[Note]) -> Feed:
    """Such a column of an index is text, and an absent one is left out. Such a `cv` is not read."""
    doubted = {column.name for column in feed.columns if feed.is_of_index or column.is_ratio}
    cells = _filled_cells(tables, doubted, _ROWS_SAMPLED if feed.is_of_index else None)
    columns = []
    for column in feed.columns:
        is_misnamed = _is_misnamed(column, cells[column.name])
        if feed.is_of_index and tables:
            found = [column.name in table.header.positions for table in tables]
            if not any(found):
                continue
            kind = "text" if is_misnamed else column.kind
            column = replace(column, kind=kind, optional=not (kind == "whole" and all(found)))
        elif is_misnamed:
            column, (file, first) = replace(column, excused_by="year"), cells[column.name][0]
            detail = (
                f"{file}: cv is not read, so its figures count as exact. It has values such as "
                f"'{unmarked(first)[:60]}', where a CV is written 0.25 or 25%."
            )
            notes.append(Note("absent_columns", detail))
        columns.append(column)
    return replace(feed, columns=tuple(columns))


def _filled_cells(
    tables: Collection[Table], names: set[str], rows: int | None
) -> dict[str, list[tuple[str, str]]]:
    """By column, each with the name of its file."""
    cells = defaultdict(list)
    for table in tables:
        if positions := [(n, at) for n, at in table.header.positions.items() if n in names]:
            for _, row in islice(table.rows(), rows):
                for name, at in () if table.shape_fault(row) else positions:
                    if at < len(row) and (cell := row[at].strip()) not in MISSING:
                        cells[name].append((table.name, cell))
    return cells


def _is_misnamed(column: Column, cells: Sequence[tuple[str, str]]) -> bool:
    return len(cells) > 1 and not any(_could_be(column, cell) for _, cell in cells)


def _could_be(column: Column, cell: str) -> bool:
    if not column.is_numeric:
        return column.kind != "date" or any(map(str.isdigit, cell))
    values = [v for mark in get_args(DecimalMark) if (v := parse_number(cell, mark)) is not None]
    if column.is_ratio:
        return "%" in cell or any(value <= column.high for value in values)
    return bool(values)
