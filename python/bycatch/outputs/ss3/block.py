"""One list of the data file, and the numbers of its fleets."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from bycatch.errors import UsageError, suggestion
from bycatch.outputs.release import Release, Row, grouped
from bycatch.outputs.tables.labels import listed, spans

MONTH = 7  # of every observation
NO_DISCARDS = "no discards"


@dataclass(frozen=True)
class Block:
    name: str = ""
    comments: Sequence[str] = ()
    rows: Sequence[str] = ()  # none if the block cannot be written
    warning: str | None = None
    gaps: Sequence[str] = ()  # why it is refused
    width: int = 5  # of a row. The program counts numbers, so the last row must be as wide

    def text(self, notices: Iterable[str]) -> str:
        comments = map(_comment, [*notices, *self.comments])
        return "\n".join([*comments, *self.rows, "-9999" + " 0" * (self.width - 1), ""])


class Fleets(NamedTuple):
    fisheries: dict[str, int]
    indices: dict[str, int]

    @classmethod
    def of(cls, release: Release, given: dict[str, int]) -> "Fleets":
        """Those without a given number take the lowest free one: fisheries first, by name."""
        fisheries = release.values("catch_scenarios", "fishery")
        indices = release.values("index_status", "index_name")
        known = sorted({*fisheries, *indices, *release.units})
        for name in sorted(given.keys() - known):
            hint = suggestion(name, known) or f" There are {listed(known or ['none'])}."
            raise UsageError(f"bycatch.yml: ss3.fleets: '{name}' is no fishery or index.{hint}")
        numbered = [{"name": name, "fleet": given[name]} for name in indices if name in given]
        for fleet, same in grouped(numbered, "fleet").items():
            if len(same) > 1:
                raise UsageError(
                    f"bycatch.yml: ss3.fleets: {listed(row['name'] for row in same)} are each "
                    f"fleet {fleet}. Stock Synthesis takes one index for a fleet."
                )
        free = (number for number in count(1) if number not in given.values())
        return cls(*({n: given.get(n) or next(free) for n in of} for of in (fisheries, indices)))


class FleetYears:
    """A series' rows by fleet and year, in order. Fisheries may share a fleet."""

    def __init__(
        self, rows: list[Row], fleets: dict[str, int], gap: Callable[[list[Row]], str | None]
    ) -> None:
        """`gap` says why the rows of a fleet and year cannot be written, if they cannot."""
        rows = [row | {"fleet": fleets[row["fishery"]]} for row in rows]
        named = sorted(grouped(rows, "fleet", "fishery"))
        self.names = [f"Fleet {fleet} is {fishery}." for fleet, fishery in named]
        every = sorted(grouped(rows, "fleet", "year").items())
        self.whole = {key: parts for key, parts in every if not gap(parts)}
        self.gaps = [parts[0] | {"why": why} for _, parts in every if (why := gap(parts))]

    def no_block(self, subject: str) -> Block:
        """Where there are only gaps: with a warning, unless there was nothing to write."""
        reasons = sorted({gap["why"] for gap in self.gaps if NO_DISCARDS not in gap["why"]})
        warning = f"No block of {subject}: {'; '.join(reasons)}."
        return Block(warning=warning if reasons else None)


def remarks(opening: str, rows: list[Row]) -> list[str]:
    """Comments, from rows with fleet, year and why."""
    return [
        f"{opening} fleet {fleet} in {years_of(of)}: {why}."
        for (fleet, why), of in grouped(rows, "fleet", "why").items()
    ]


def years_of(rows: Iterable[Row]) -> str:
    return spans(row["year"] for row in rows)


def _comment(text: str) -> str:
    """One line, whatever a name holds."""
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
