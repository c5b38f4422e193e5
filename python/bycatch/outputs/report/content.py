"""What the page is made of. Every string is plain text, which the template escapes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from matplotlib.figure import Figure

from bycatch.outputs.files import file_name
from bycatch.outputs.release import Row, grouped
from bycatch.outputs.tables.labels import title
from bycatch.outputs.tables.table import Table, in_region_order


class Link(NamedTuple):
    text: str
    anchor: str


class Chart(NamedTuple):
    draw: Callable[[], Figure] | None  # None if empty; may be called in another process
    caption: str
    notes: Sequence[str] = ()


class Caution(NamedTuple):
    text: str


class Code(NamedTuple):
    text: str


Block = str | Caution | Code | Chart | Table


@dataclass(frozen=True)
class Part:
    """What a section has on one species, fishery or index."""

    name: str
    heading: str
    blocks: Sequence[Block]
    is_species: bool = False


@dataclass(frozen=True)
class Section:
    """It is left out of the page unless it has blocks or parts."""

    name: str
    heading: str
    about: str = ""
    blocks: Sequence[Block] = ()
    parts: Sequence[Part] = ()

    @property
    def charts(self) -> list[Chart]:
        blocks = [*self.blocks, *(block for part in self.parts for block in part.blocks)]
        return [block for block in blocks if isinstance(block, Chart)]


def parts_by(
    column: str, rows: Iterable[Row], blocks_of: Callable[[str, list[Row]], Iterable[Block]]
) -> list[Part]:
    """A part for each species, fishery or index whose rows give any block."""
    return [
        Part(name, title(name), blocks, is_species=column == "species")
        for name, of in grouped(rows, column).items()
        if (blocks := list(blocks_of(name, of)))
    ]


def anchor(section: str, part: str) -> str:
    return file_name(section, part)


def _but_for_region(row: Row) -> Row:
    """The same sum in another order differs in its last digits."""
    return {k: f"{v:.9g}" if isinstance(v, float) else v for k, v in row.items() if k != "region"}


def by_region(rows: list[Row]) -> dict[str, list[Row]]:
    """All regions first, unless that would only repeat the one region that there is."""
    regions = grouped(in_region_order(rows), "region")
    if len(regions) == 2 and "combined" in regions:
        one, other = ([_but_for_region(row) for row in of] for of in regions.values())
        if one == other:
            del regions["combined"]
    return regions


def p_value(p: object) -> object:
    return "<0.0001" if isinstance(p, float) and p < 0.0001 else p
