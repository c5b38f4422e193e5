"""What files whose cells have types of their own share: workbooks, Parquet, R and SAS."""

import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from datetime import date, timedelta
from decimal import Decimal
from functools import cached_property
from pathlib import Path

import duckdb

from bycatch.errors import BycatchError, FeedError, is_interruption
from bycatch.sources.formats.table import Table

UNCALCULATED = "#FORMULA!"  # stands for a formula that has no result yet
# What a spreadsheet shows in place of a value.
ERRORS = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
# The SQL types of values whose text alone would not tell them.
OWN_TYPES: Mapping[type, str] = {bool: "boolean", timedelta: "interval"}


def as_text(value: object, marked: bool = False) -> str:
    """A typed cell as text that can be read in one way only.

    A `marked` fraction ends in e0, so that no decimal mark applies: 1.234 is not 1234.
    """
    if isinstance(value, float | Decimal):
        if not math.isfinite(value):
            return str(float(value))
        if value == int(value):
            return str(int(value))
        text = f"{value:f}".rstrip("0") if isinstance(value, Decimal) else repr(float(value))
        return f"{text}e0" if marked and "." in text and "e" not in text else text
    if isinstance(value, timedelta):  # as 26:00:00
        hours, rest = divmod(abs(value), timedelta(hours=1))
        return f"{'-' * (value.days < 0)}{hours}{str(rest)[1:]}"
    return "" if value is None else str(value)


def counted(number: float | None, unit: str, epoch: date | None = None) -> object:
    """The date or time so many days or seconds after the epoch or, with none, that duration.

    Where there is no such date, it is a text that will be a bad cell.
    """
    if number is None:
        return None
    try:
        duration = timedelta(**{unit: number})
        return epoch + duration if epoch else duration
    except OverflowError:
        return f"{as_text(number)} {unit}" + (f" after {epoch.year}" if epoch else "")


class TypedTable(Table):
    @cached_property
    def _numeric(self) -> set[int]:
        """The positions of the columns that may hold numbers."""
        others = {column.name for column in self.layout.columns if not column.is_numeric}
        return {at for name, at in self.header.positions.items() if name not in others}

    def _as_text(self, values: Iterable[object]) -> list[str]:
        numeric = self._numeric
        return [
            value if type(value) is str else as_text(value, position in numeric)
            for position, value in enumerate(values)
        ]

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        return {line: unmarked(text) for line, text in super().as_written(lines).items()}

    def _reading(self, kind: str) -> AbstractContextManager[None]:
        return reading(self.path, self.name, kind)


@contextmanager
def reading(path: Path, name: str, kind: str) -> Iterator[None]:
    """These libraries raise errors of many types on a damaged file."""
    try:
        yield
    except (BycatchError, MemoryError, duckdb.OutOfMemoryException):
        raise
    except BaseException as error:
        is_damage = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if is_interruption(error) or not is_damage:
            raise
        cause = str(error).partition("\n")[0].replace(str(path), name)[:200]
        cause = f"cannot be read as {kind}, and may be damaged or cut short ({cause})."
        raise FeedError(name, cause) from None


def unmarked(text: str) -> str:
    return re.sub(r"(\.\d+)e0\b", r"\1", text)
