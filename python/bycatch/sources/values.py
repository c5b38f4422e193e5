"""The distinct cells of a column, and what each is read as."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple


class Occurrence(NamedTuple):
    rows: int
    first_line: int


Cells = Mapping[str, Occurrence]


class Reading(NamedTuple):
    value: str | None  # in the form that SQL casts exactly
    problem: str | None = None  # completes "sets '2.6' …"


class AmbiguousError(Exception):
    """A column that can be read in two ways, and the setting that chooses."""

    def __init__(self, cause: str, line: int, setting: str, choices: Sequence[str]) -> None:
        super().__init__(cause)
        self.line, self.setting, self.choices = line, setting, choices
