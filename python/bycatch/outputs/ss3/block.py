"""One list of the data file, and the numbers of its fleets."""

from collections.abc import Iterable, Sequence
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
    name: str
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


def by_fleet(rows: list[Row], fleets: dict[str, int]) -> list[tuple[tuple[int, int], list[Row]]]:
    """The rows of each fleet and year, in order. Fisheries may share a fleet."""
    for row in rows:
        row["fleet"] = fleets[row["fishery"]]
    return sorted(grouped(rows, "fleet", "year").items())


def fleet_names(rows: list[Row], fleets: dict[str, int]) -> list[str]:
    named = sorted({(fleets[row["fishery"]], row["fishery"]) for row in rows})
    return [f"Fleet {fleet} is {fishery}." for fleet, fishery in named]


def left_out(gaps: list[Row]) -> list[str]:
    """Comments, from rows with fleet, year and why."""
    return [
        f"Left out, fleet {fleet} in {years_of(of)}: {why}."
        for (fleet, why), of in grouped(gaps, "fleet", "why").items()
    ]


def why_empty(subject: str, gaps: list[Row]) -> str | None:
    """The warning for a block that has only gaps, unless there was nothing to write."""
    reasons = sorted({gap["why"] for gap in gaps if not gap["why"].startswith(NO_DISCARDS)})
    return f"No block of {subject}: {'; '.join(reasons)}." if reasons else None


def years_of(rows: Iterable[Row]) -> str:
    return spans(row["year"] for row in rows)


def _comment(text: str) -> str:
    """One line, whatever a name holds."""
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
