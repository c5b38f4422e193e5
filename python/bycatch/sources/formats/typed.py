"""What files whose cells have types of their own share: workbooks, Parquet and SAS."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property

import duckdb

from bycatch.errors import BycatchError, FeedError, is_interruption
from bycatch.sources.formats.table import Table


def as_text(value: object, marked: bool = False) -> str:
    """A typed cell as text that can be read in one way only.

    A `marked` fraction ends in e0, so that no decimal mark applies: 1.234 is not 1234.
    """
    if isinstance(value, float | Decimal):
        number = float(value)
        if number.is_integer():
            return str(int(value))
        text = repr(number)
        return f"{text}e0" if marked and "." in text and "e" not in text else text
    return "" if value is None else str(value)


class TypedTable(Table):
    @cached_property
    def _numeric(self) -> set[int | None]:
        numeric = [c.name for c in self.layout.columns if c.is_numeric]
        numeric = numeric if self.layout.columns else list(self.header.positions)
        return {self.header.positions.get(name) for name in numeric}

    def _as_text(self, values: Iterable[object]) -> list[str]:
        numeric = self._numeric
        return [
            value if type(value) is str else as_text(value, position in numeric)
            for position, value in enumerate(values)
        ]

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        return {line: unmarked(text) for line, text in super().as_written(lines).items()}

    @contextmanager
    def _reading(self, kind: str) -> Iterator[None]:
        """These libraries raise errors of many types on a damaged file."""
        try:
            yield
        except (BycatchError, MemoryError, duckdb.OutOfMemoryException):
            raise
        except BaseException as error:
            is_damage = isinstance(error, Exception) or type(error).__name__ == "PanicException"
            if is_interruption(error) or not is_damage:
                raise
            cause = str(error).partition("\n")[0].replace(str(self.path), self.name)[:200]
            cause = f"cannot be read as {kind}, and may be damaged or cut short ({cause})."
            raise FeedError(self.name, cause) from None


def unmarked(text: str) -> str:
    return re.sub(r"(\.\d+)e0\b", r"\1", text)
