"""The cells that SQL cannot cast as they stand, and what each is read as."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from bycatch.errors import FeedError
from bycatch.sources.formats import Table
from bycatch.sources.layout import Column


class Reading(NamedTuple):
    value: str | None  # in the form that SQL casts exactly
    problem: str | None = None  # completes "sets '2.6' …"


@dataclass(frozen=True)
class OddCells:
    """Those of one column of one file."""

    table: Table
    column: Column
    lines: Mapping[str, int]  # the first of each distinct cell, in order
    rows: Mapping[str, int]

    def cited(self, cell: str) -> str:
        return f"{self.table.name}, line {self.lines[cell]}: {self.column.name} '{cell}'"


class UnsettledError(FeedError):
    """A column that can be read in two ways, and the setting that chooses."""

    def __init__(self, odd: OddCells, cell: str, cause: str, setting: str, other: str) -> None:
        self.column = odd.column.name
        otherwise = "Write numbers as 1200.5, and dates as 2019-06-03"
        remedy = odd.table.layout.remedy("feeds", setting, otherwise, f" (or {other})")
        cause = f"{self.column} '{cell}' {cause}. {remedy}."
        super().__init__(odd.table.name, cause, odd.lines[cell])
