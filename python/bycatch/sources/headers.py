"""Find a table's header row, and which of its columns is which."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count

from bycatch import limits
from bycatch.errors import FeedError
from bycatch.sources.layout import Column, Layout

Row = tuple[int, list[str]]  # the line that it starts on, and its cells


@lru_cache(maxsize=10_000)
def header_key(header: str) -> str:
    """A header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", header).casefold())


def snake_case(text: str) -> str:
    """Blue Marlin, BlueMarlin and BLUE-MARLIN are all blue_marlin."""
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(
        r"(?<=[a-z0-9])(?=[A-Z][a-z])|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text
    )
    return re.sub(r"[\W_]+", "_", text.lower()).strip("_")


def column_names(cells: Sequence[str]) -> dict[str, int]:
    """A name for each position. One that is taken gets _2, and an empty one is column_3."""
    names = [snake_case(cell) or f"column_{at}" for at, cell in enumerate(cells, start=1)]
    positions: dict[str, int] = {}
    taken, numbers = set(names), {name: count(2) for name in names}
    for position, name in enumerate(names):
        others = (other for n in numbers[name] if (other := f"{name}_{n}") not in taken)
        positions[next(others) if name in positions else name] = position
    return positions


def _filled(cells: Sequence[str]) -> int:
    """Row names have no header, and a label such as "Source:" starts a title."""
    if cells[0].rstrip().endswith(":"):
        return 1
    filled = sum(bool(cell.strip()) for cell in cells[1:])
    return filled + 1 if cells[0].strip() or filled > 1 or len(cells) == 2 else filled


@dataclass(frozen=True)
class Header:
    line: int
    cells: Sequence[str]
    positions: Mapping[str, int]  # of the layout's columns that the file has
    missing: Sequence[str]
    fit: tuple[int, ...]  # larger for a row that is more likely to be the header

    @property
    def unused(self) -> list[str]:
        used = set(self.positions.values())
        return [cell.strip() for i, cell in enumerate(self.cells) if i not in used and cell.strip()]


class MissingColumnsError(FeedError):
    def __init__(self, file: str, cause: str, header: Header) -> None:
        super().__init__(file, cause, header.line or None)
        self.header = header


def find_header(layout: Layout, rows: Iterable[Row]) -> Header:
    """The first row that has every required column or, failing that, the nearest miss.

    Where none is required, it takes three, since a title such as "Year:,2020" may match.
    """
    if chosen := layout.options.header_line:
        rows = (row for row in rows if row[0] >= chosen)
    if not layout.columns:
        return _by_shape(
            layout, [(n, r[: limits.COLUMNS + 1]) for n, r in rows if "".join(r).strip()]
        )
    best = match_header(layout, 1, [])
    for line, cells in rows:
        header = match_header(layout, line, cells[: limits.COLUMNS + 1])
        required = not all(column.optional for column in layout.columns)
        if not header.missing and (required or len(header.positions) > 2):
            return header
        if header.fit > best.fit or not any(best.cells):
            best = header
        if chosen or line > limits.ROWS_ABOVE_HEADER:
            break
    return best


def _by_shape(layout: Layout, rows: Sequence[Row]) -> Header:
    """With no name to go by: the first row that is about as full as any, unless it is a title.

    It fits well if the rows below it have its width.
    """
    if not rows:
        return match_header(layout, 1, [])
    most, best = max(_filled(cells) for _, cells in rows), rows[0]
    full = [row for row in rows if _filled(row[1]) >= max(min(most - 1, 0.75 * most), 2)]
    if full and not layout.options.header_line:
        best = full[0]
        for row in full[1:]:
            has_figures = any(cell.strip()[:1].isdecimal() for cell in row[1])
            if has_figures and _filled(row[1]) >= _filled(best[1]):
                break
            best = row if _filled(row[1]) > _filled(best[1]) else best
        else:  # in a table of words alone, a fuller row may as well be the first of its data
            best = next(row for row in full if len(row[1]) >= len(best[1]))
    header, width = match_header(layout, *best), len(best[1])
    widths = [len(cells) for line, cells in rows if line > header.line]
    alike = max(widths.count(near) for near in (width - 1, width, width + 1) if near != 1)
    fits = width > 1 and alike >= 0.7 * len(widths) and (len(rows) == 1 or alike > 0)
    return replace(header, fit=(fits, *header.fit[1:]))


def check_header(layout: Layout, file: str, header: Header) -> None:
    """Stop unless the header names each required column, and each column once."""
    if len(header.cells) > limits.COLUMNS:
        raise FeedError(file, f"over the limit of {limits.COLUMNS:,} columns.", header.line)
    if not any(cell.strip() for cell in header.cells):
        raise FeedError(file, "the file is empty. It needs at least a header row.")
    if header.missing:
        found = ", ".join(cell.strip()[:40] for cell in header.cells[:30] if cell.strip())
        first = header.missing[0].split()[0]
        remedy = layout.remedy("columns", f"{first}: ITS_HEADER", "Rename it")
        remedy = f"Select it `as {first}`" if layout.is_query else remedy
        raise MissingColumnsError(
            file,
            f"missing column {', '.join(header.missing)}. The header has: {found}. "
            f"For a column under another name, {remedy[0].lower()}{remedy[1:]}.",
            header,
        )
    keys = [header_key(cell) for cell in header.cells]
    for column in layout.columns:
        position = header.positions.get(column.name)
        is_spare = column.excused_by in header.positions
        if position is not None and not is_spare and keys.count(keys[position]) > 1:
            cause = f"two columns are named {header.cells[position].strip()}. Rename one."
            raise FeedError(file, cause, header.line or None)


def _names(layout: Layout, column: Column) -> list[str]:
    own = [] if column.name in column.headers else [column.name]
    taken = {name: header_key(header) for name, header in layout.renamed.items()}
    built_in = [k for k in map(header_key, [*own, *column.headers]) if k not in taken.values()]
    if column.only_when_asked:
        built_in = []
    return [taken[column.name], *built_in] if column.name in taken else built_in


def match_header(layout: Layout, line: int, cells: list[str]) -> Header:
    if not layout.columns:
        return Header(line, cells, column_names(cells), [], (False, -line, len(cells)))
    keys = {header_key(cell): position for position, cell in enumerate(cells)}
    positions = {}
    for column in layout.columns:
        present = [keys[name] for name in _names(layout, column) if name in keys]
        if present and column.unless not in positions:
            positions[column.name] = present[0]
    missing = [
        column.name
        for column in layout.columns
        if not column.optional and positions.keys().isdisjoint([column.name, column.or_else])
    ]
    options = layout.one_of
    if options and not any(positions.keys() >= set(names) for names in options):
        missing.append(" or ".join(" and ".join(names) for names in options))
    return Header(line, cells, positions, missing, (not missing, len(positions)))
