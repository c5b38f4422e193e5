"""A captioned table, which the report and the workbook each draw in their own way."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import Any, NamedTuple

from bycatch.outputs.release import WITHHELD, Row, grouped, is_known
from bycatch.outputs.tables.labels import region_name, spans, title
from bycatch.outputs.tables.units import significant

_MAX_PLACES = 12


class Column(NamedTuple):
    key: str
    heading: str
    digits: int | None = None  # None for text and years
    units: tuple[str, ...] = ()  # of catch or effort, if the figures are in any

    def places(self, value: float) -> int:
        """The decimals to show: more than `digits`, if a weight or the like would lose its size."""
        wanted = significant(*self.units)
        needed = wanted - 1 - math.floor(math.log10(abs(value))) if value and wanted else 0
        return max(self.digits or 0, min(needed, _MAX_PLACES))

    def text(self, value: float) -> str:
        places = self.places(value)
        return f"{rounded(value, places):z,.{places}f}"


def amount(key: str, heading: str, *units: str, digits: int = 0) -> Column:
    return Column(key, heading, digits, units)


def named(*keys: str) -> list[Column]:
    """Columns of text or years, each headed by its own name."""
    return [Column(key, title(key)) for key in keys]


@dataclass(frozen=True)
class Table:
    caption: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    notes: Sequence[str] = ()
    folded: bool = False  # in the report, whether it opens only on request

    @property
    def shown(self) -> list[Column]:
        """The columns that the release has."""
        return [column for column in self.columns if any(column.key in row for row in self.rows)]

    def cells(self) -> Iterator[list[tuple[Any, Column]]]:
        shown = self.shown
        return ([(row.get(column.key), column) for column in shown] for row in self.rows)

    @property
    def all_notes(self) -> list[str]:
        keys = [column.key for column in self.shown]
        marked = [row for row in self.rows if any(row.get(key) is WITHHELD for key in keys)]
        return [*self.notes, *([f"W: withheld ({why_withheld(marked)})."] if marked else [])]


def rounded(value: float, digits: int = 0) -> float:
    """Halves go up, as in a printed table. Python's own `round` takes 2.5 to 2."""
    step = Decimal(1).scaleb(-digits)
    return float(Decimal(repr(value)).quantize(step, context=Context(400, ROUND_HALF_UP)))


def percent(share: Any) -> Any:
    return 100 * share if is_known(share) else share


def in_region_order(rows: Iterable[Row]) -> list[Row]:
    """All regions first. Within a region they stay as they are."""
    return sorted(rows, key=lambda row: (row["region"] != "combined", row["region"]))


def readable(row: Row) -> Row:
    """With its names as a reader would write them."""
    names = {key: title(row[key]) for key in ("species", "fishery") if key in row}
    return row | names | {"region": region_name(row["region"])}


def why_withheld(rows: Iterable[Row]) -> str:
    reasons = {reason for row in rows for reason in (row.get("withheld") or "").split("; ")}
    return "; ".join(sorted(reasons - {""}))


def withheld_note(
    rows: Iterable[Row], column: str | None = None, says: str = "Withheld years are not drawn"
) -> list[str]:
    """For a chart of these rows, or of one of their columns."""
    reasons = why_withheld(row for row in rows if column is None or row[column] is WITHHELD)
    return [f"{says} ({reasons})."] if reasons else []


def year_notes(rows: Iterable[Row], *columns: str) -> list[str]:
    """Each note, which is the last of the columns, once: after its place and its years."""
    noted = grouped((row for row in rows if is_known(row[columns[-1]])), *columns)
    return [
        f"{', '.join(place)}, {spans(row['year'] for row in of)}: {note}"
        for (*place, note), of in noted.items()
    ]
