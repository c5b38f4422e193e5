"""What is wanted from a table: its columns, their headers and the values that each may hold."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from bycatch.settings import FileSettings

Kind = Literal["text", "serial", "choice", "whole", "year", "number", "date"]
SQL_TYPES: Mapping[Kind, str] = {
    "text": "varchar",
    "serial": "varchar",  # text, in which a spreadsheet's 3.0 is 3
    "choice": "varchar",
    "whole": "integer",
    "year": "integer",  # whole, or a fishing year such as 2020/21
    "number": "double",
    "date": "date",
}


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind = "text"
    optional: bool = False  # the header may be absent, and then so may any value
    may_be_empty: bool = False
    always_filled: bool = False  # though optional, it needs every value where it is present
    or_else: str | None = None  # the column that may be there in its place
    unless: str | None = None  # it is not read from a file that has this column
    excused_by: str | None = None  # where that column has a value, a bad cell here is only NULL
    only_beside: bool = False  # and in a file with that column, it is NULL where that is empty
    only_when_asked: bool = False  # it is read only if `columns:` or a query names it
    headers: tuple[str, ...] = ()  # most preferred first; after `name`, unless that is among them
    low: float = 0
    high: float = math.inf
    choices: Mapping[str, str] = field(default_factory=dict)
    default: str | None = None  # what the models assume without it, where that moves a result
    cast_to: str | None = None  # in place of its kind's SQL type
    is_filtered: bool = False  # a filter names it, and may well deal with its codes
    is_ratio: bool = False  # it may be written as a percentage, though it can be above 1
    names_end: bool = False  # the year 2020/21 is 2021, not 2020

    @property
    def is_whole(self) -> bool:
        return self.kind in ("whole", "year")

    @property
    def is_numeric(self) -> bool:
        return self.is_whole or self.kind == "number"

    @property
    def is_amount(self) -> bool:
        """Whether it is a number with no upper bound, as a year, a share or a position has.

        One that is filtered counts only if it is also a catch or an effort, which have no sign.
        """
        return self.is_numeric and math.isinf(self.high) and not (self.is_filtered and self.low < 0)

    @property
    def needs_value(self) -> bool:
        return self.always_filled or not (self.optional or self.may_be_empty)

    @property
    def sql_type(self) -> str:
        return self.cast_to or SQL_TYPES[self.kind]

    @property
    def is_share(self) -> bool:
        """Whether it may be written as a percentage."""
        return self.is_ratio or (self.kind, self.low, self.high) == ("number", 0, 1)

    @property
    def highest(self) -> float:
        return min(self.high, 2**31 - 1 if self.is_whole else 1e15)


@dataclass(frozen=True)
class Layout:
    name: str
    columns: tuple[Column, ...]  # with none, whichever the header has
    key: tuple[str, ...] = ()  # the columns that say whose row it is
    one_of: tuple[tuple[str, ...], ...] = ()  # a file must have all the columns of one of these
    renamed: Mapping[str, str] = field(default_factory=dict)  # its entry under `columns:`
    options: FileSettings = field(default_factory=FileSettings)  # and that under `feeds:`
    time_zone: str | None = None  # in which a time that has an offset is dated
    takes_settings: bool = True
    is_query: bool = False

    def remedy(self, section: str, setting: str, otherwise: str, others: str = "") -> str:
        """The setting that would help or, for a table that takes none, what would."""
        if not self.takes_settings:
            return otherwise
        return f"Set `{section}: {{{self.name}: {{{setting}}}}}`{others} in bycatch.yml"
