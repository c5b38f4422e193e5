"""What the page is made of. Every string is plain text, which the template escapes."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from matplotlib.figure import Figure

from bycatch.outputs.files import file_name
from bycatch.outputs.release import Row, grouped
from bycatch.outputs.tables.labels import in_region_order, title
from bycatch.outputs.tables.table import Table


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
    name: str
    heading: str
    blocks: Sequence[Block] = ()
    parts: Sequence[Part] = ()

    @property
    def charts(self) -> list[Chart]:
        blocks = [*self.blocks, *(block for part in self.parts for block in part.blocks)]
        return [block for block in blocks if isinstance(block, Chart)]


def species_section(
    name: str,
    heading: str,
    about: Sequence[Block],
    rows: Iterable[Row],
    blocks_of: Callable[[str, list[Row]], Iterable[Block]],
) -> Section:
    """A part for each species whose rows give any block. With no part, the section is left out."""
    parts = [
        Part(species, title(species), blocks, is_species=True)
        for species, of_species in grouped(rows, "species").items()
        if (blocks := list(blocks_of(species, of_species)))
    ]
    return Section(name, heading, about if parts else [], parts)


def anchor(section: str, part: str) -> str:
    return file_name(section, part)


def _but_for_region(row: Row) -> Row:
    """The same sum in another order differs in its last digits."""
    return {k: f"{v:.9g}" if isinstance(v, float) else v for k, v in row.items() if k != "region"}


def by_region(rows: list[Row]) -> dict[str, list[Row]]:
    """All regions first, unless that would only repeat the one region that there is."""
    regions = grouped(rows, "region")
    if len(regions) == 2 and "combined" in regions:
        one, other = ([_but_for_region(row) for row in of] for of in regions.values())
        if one == other:
            del regions["combined"]
    return {region: regions[region] for region in in_region_order(regions)}
