"""Find a table's header row, and which of its columns is which."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from bycatch import limits
from bycatch.errors import FeedError
from bycatch.sources.layout import Column, Layout

Row = tuple[int, list[str]]  # the line that it starts on, and its cells


def header_key(header: str) -> str:
    """A header without its case, spacing and punctuation."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", header).casefold())


@dataclass(frozen=True)
class Header:
    line: int
    cells: Sequence[str]
    positions: Mapping[str, int]  # of the feed's columns that the file has
    missing: Sequence[str]

    @property
    def fit(self) -> tuple[bool, int]:
        """Larger for a row that is more likely to be the header."""
        return not self.missing, len(self.positions)

    @property
    def unused(self) -> list[str]:
        used = set(self.positions.values())
        return [cell.strip() for i, cell in enumerate(self.cells) if i not in used and cell.strip()]


@dataclass(frozen=True)
class HeaderFinder:
    layout: Layout

    def find(self, rows: Iterable[Row]) -> Header:
        """The first row that has every required column or, failing that, the nearest miss.

        Where none is required, it takes three, since a title such as "Year:,2020" may match.
        """
        best = self.match(1, [])
        for line, cells in rows:
            header = self.match(line, cells[: limits.COLUMNS + 1])
            required = not all(column.optional for column in self.layout.columns)
            if not header.missing and (required or len(header.positions) > 2):
                return header
            if header.fit > best.fit or not any(best.cells):
                best = header
            if line > limits.ROWS_ABOVE_HEADER:
                break
        return best

    def check(self, file: str, header: Header) -> None:
        """Stop unless the header names each required column, and each column once."""
        if len(header.cells) > limits.COLUMNS:
            raise FeedError(file, f"over the limit of {limits.COLUMNS:,} columns.", header.line)
        if not any(cell.strip() for cell in header.cells):
            raise FeedError(file, "the file is empty. It needs at least a header row.")
        if header.missing:
            found = ", ".join(cell.strip()[:40] for cell in header.cells[:30])
            setting = f"{header.missing[0].split()[0]}: ITS_HEADER"
            remedy = self.layout.remedy("columns", setting, "Rename it")
            raise FeedError(
                file,
                f"missing column {', '.join(header.missing)}. The header has: {found}. "
                f"For a column under another name, {remedy[0].lower()}{remedy[1:]}.",
                header.line,
            )
        keys = [header_key(cell) for cell in header.cells]
        for position in header.positions.values():
            if keys.count(keys[position]) > 1:
                cause = f"two columns are named {header.cells[position].strip()}. Rename one."
                raise FeedError(file, cause, header.line)

    def _names(self, column: Column) -> list[str]:
        own = [] if column.name in column.headers else [column.name]
        taken = {name: header_key(header) for name, header in self.layout.renamed.items()}
        built_in = [k for k in map(header_key, [*own, *column.headers]) if k not in taken.values()]
        return [taken[column.name], *built_in] if column.name in taken else built_in

    def match(self, line: int, cells: list[str]) -> Header:
        keys = {header_key(cell): position for position, cell in enumerate(cells)}
        positions = {}
        for column in self.layout.columns:
            present = [keys[name] for name in self._names(column) if name in keys]
            if present:
                positions[column.name] = present[0]
        missing = [
            c.name for c in self.layout.columns if not c.optional and c.name not in positions
        ]
        options = self.layout.one_of
        if options and not any(positions.keys() >= set(names) for names in options):
            missing.append(" or ".join(" and ".join(names) for names in options))
        return Header(line, cells, positions, missing)
