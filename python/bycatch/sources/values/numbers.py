"""Read numbers as people write them, with one decimal mark for a whole column."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal

from bycatch.settings import DecimalMark
from bycatch.sources.layout import Column
from bycatch.sources.values.odd_cells import OddCells, Reading, UnsettledError

_MARKS: Mapping[DecimalMark, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_SHAPES = {
    mark: re.compile(
        rf"[+-]?(?=[{decimal}]?[0-9])"
        rf"([0-9]*|[1-9][0-9]{{0,2}}([{thousands} '’])[0-9]{{3}}(\2[0-9]{{3}})*)"
        rf"([{decimal}][0-9]*)?([eE][+-]?[0-9]{{1,3}})?"
    )
    for mark, (decimal, thousands) in _MARKS.items()
}
_SCIENTIFIC = re.compile(r"[+-]?[0-9]+\.[0-9]+[eE][+-]?[0-9]{1,3}")
_ROUNDING = 1e-13  # what a formula leaves: 1.1 × 100 is 110.00000000000001
TWO_YEARS = re.compile(r"([0-9]{4}) ?[-/–_] ?([0-9]{2}|[0-9]{4})")


def parse_number(cell: str, mark: DecimalMark) -> float | None:
    """The cell's value under this decimal mark, or None if it has none."""
    text = unicodedata.normalize("NFKC", cell).replace("−", "-")
    if _SCIENTIFIC.fullmatch(text):
        return float(text)
    if not _SHAPES[mark].fullmatch(text):
        return None
    decimal, thousands = _MARKS[mark]
    return float(re.sub(f"[{thousands} '’]", "", text).replace(decimal, "."))


def _parse(column: Column, cell: str, mark: DecimalMark) -> float | None:
    if column.kind == "year" and (span := TWO_YEARS.fullmatch(cell)):
        first = int(span[1])
        return float(first + column.names_end) if str(first + 1).endswith(span[2]) else None
    if not column.is_share:
        return parse_number(cell, mark)
    number, percent, rest = unicodedata.normalize("NFKC", cell).partition("%")
    value = None if rest else parse_number(number.rstrip(), mark)
    return float(Decimal(repr(value)) / 100) if percent and value is not None else value


def read_numbers(
    columns: Sequence[OddCells], setting: DecimalMark | None
) -> dict[str, dict[str, Reading]]:
    """Read the numeric columns of one file.

    A column's own cells decide its mark, then the file's other columns. Without evidence the mark
    is a point, except in a file split by semicolons, where 1.200 and 1,200 could be either.
    """
    numbers = {odd.column.name: _NumberColumn(odd) for odd in columns}
    witnesses = (own.evidence for own in numbers.values() if not own.odd.column.excused_by)
    in_file = sum(witnesses, Counter[DecimalMark]())
    return {name: own.read(setting or own.decide(in_file)) for name, own in numbers.items()}


class _NumberColumn:
    """What a column's cells say about its decimal mark."""

    def __init__(self, odd: OddCells) -> None:
        self.odd, column = odd, odd.column
        self.values = {m: {cell: _parse(column, cell, m) for cell in odd.rows} for m in _MARKS}
        self.evidence = Counter[DecimalMark]()  # rows that only this mark can read
        self.in_range = Counter[DecimalMark]()  # rows both can read, but only this one sensibly
        self.ambiguous = []
        for cell, rows in odd.rows.items():
            point, comma = self.values["point"][cell], self.values["comma"][cell]
            if point == comma:
                continue
            valid = [m for m in _MARKS if _check(column, self.values[m][cell]).problem is None]
            readable_by_both = point is not None and comma is not None
            if len(valid) == 1:
                (self.in_range if readable_by_both else self.evidence)[valid[0]] += rows
            if valid and readable_by_both:
                self.ambiguous.append(cell)

    def decide(self, in_file: Counter[DecimalMark]) -> DecimalMark | None:
        """None if the mark matters, and nothing settles it."""
        semicolons = self.odd.table.delimiter == ";"
        evidence = self.evidence or in_file or (self.in_range if semicolons else Counter())
        mark: DecimalMark = "comma" if evidence["comma"] > evidence["point"] else "point"
        if semicolons:
            settled = len(evidence) == 1
        else:  # a stray "12,5" must not turn every "1,200" into 1.2
            at_stake = sum(self.odd.rows[cell] for cell in self.ambiguous)
            is_the_rule = len(evidence) == 1 and evidence["comma"] >= 5 * at_stake
            settled = mark == "point" or is_the_rule
        return mark if settled or not self.ambiguous else None

    def read(self, mark: DecimalMark | None) -> dict[str, Reading]:
        if mark:
            return {cell: _check(self.odd.column, v) for cell, v in self.values[mark].items()}
        if self.odd.column.excused_by:
            problem = Reading(None, "can be read in two ways: set decimal_mark")
            return self.read("point") | dict.fromkeys(self.ambiguous, problem)
        cell = self.ambiguous[0]
        cause = f"could be {self.values['point'][cell]:g} or {self.values['comma'][cell]:g}"
        raise UnsettledError(self.odd, cell, cause, "decimal_mark: point", "comma")


def _check(column: Column, value: float | None) -> Reading:
    if value is None:
        years = ", or two years in a row such as 2020/21" * (column.kind == "year")
        return Reading(None, f"is not a number{years}")
    if abs(value) < 1e15 and abs(value - round(value)) <= _ROUNDING * max(abs(value), 1):
        value = float(round(value)) if column.is_whole or value < column.low else value
    if value < column.low:
        return Reading(None, "is negative" if column.low == 0 else f"is below {column.low:g}")
    if value > column.highest:
        return Reading(None, f"is above {column.highest:,.0f}")
    if not column.is_whole:
        return Reading(repr(value))
    return Reading(str(int(value))) if value % 1 == 0 else Reading(None, "is not a whole number")
