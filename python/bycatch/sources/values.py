"""The distinct cells of a column, and what each is read as."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

UNCALCULATED = "#FORMULA!"  # stands for a formula that has no result yet
# What a spreadsheet shows in place of a value.
ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")


class Occurrence(NamedTuple):
    rows: int
    first_line: int


Cells = Mapping[str, Occurrence]


class Reading(NamedTuple):
    value: str | None  # in the form that SQL casts exactly
    problem: str | None = None  # completes "sets '2.6' …"


class AmbiguousError(Exception):
    """A column that can be read in two ways, and the setting that chooses."""

    def __init__(
        self, column: str, cause: str, line: int, setting: str, choices: Sequence[str]
    ) -> None:
        super().__init__(f"{column} {cause}")
        self.column, self.line, self.setting, self.choices = column, line, setting, choices
