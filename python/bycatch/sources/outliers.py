"""Values that stand far outside their column: codes for "missing", and slips of a unit.

Catches are skewed by nature, so size alone proves nothing. A value must either look like a code, or
stand further above the next than the column's own upper tail can explain.
"""

import math
import re
from collections.abc import Collection, Mapping, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from bycatch.database import Connection, scalar
from bycatch.sources.cache import Cache
from bycatch.sources.notes import first_of

Counts = Sequence[tuple[float, int]]  # distinct values from the outermost in, with their rows

_HIGH_CODE = re.compile(r"9{2,}(\.9+)?")
_LOW_CODE = re.compile(r"-1|-9+(\.9+)?|-([78])\2+")
_FAR = 50  # times the next value
_CHANCE = 0.01  # of so wide a gap in a Pareto tail
_TAIL = 30  # values by which that tail is judged
_LEAST_ROWS = 8


class Outlying(NamedTuple):
    column: str
    values: list[float]
    rows: int
    file_number: int
    line: int  # of the first
    first: float
    usual: float  # the median of the others
    low: float
    high: float

    @property
    def told(self) -> str:
        others = first_of(self.rows, "such rows")
        low, high = f"{self.low:,.10g}", f"{self.high:,.10g}"
        span = f"all {low}" if low == high else f"{low} to {high}"
        return f"{self.column} is {self.first:.10g}{others}, where the others are {span}"


def high_codes(top: Counts) -> list[float]:
    """Nines above all else: well above, or far commoner than their neighbours."""
    for end in range(_leading(top, _HIGH_CODE), 0, -1):
        (code, rows), others = top[end - 1], top[end : end + 5]
        is_heaped = code >= 999 and len(others) == 5 and rows >= 5 * max(n for _, n in others)
        if others and (is_heaped or code >= (1.5 if code >= 999 else 5) * others[0][0]):
            return [value for value, _ in top[:end]]
    return []


def low_codes(bottom: Counts) -> list[float]:
    """Such as -99, where nothing else is negative, or nearly as low."""
    for end in range(_leading(bottom, _LOW_CODE), 0, -1):
        if end < len(bottom) and bottom[end - 1][0] <= min(3 * bottom[end][0], -1):
            is_signed = bottom[end][0] < 0
            return [value for value, _ in bottom[:end] if not is_signed or value < -9]
    return []


def _leading(counts: Counts, code: re.Pattern[str]) -> int:
    others = (n for n, (value, _) in enumerate(counts) if not code.fullmatch(f"{value:.15g}"))
    return next(others, len(counts))


def far_values(top: Counts, rows: int) -> list[float]:
    """The few of a column's `rows` positive values that lie beyond a gap.

    In a Pareto tail, the gaps between the logs of the largest values, each times its rank, are
    alike and exponential (Rényi). So their mean tells how wide the gap at the top may be.
    """
    beyond = 0
    for end, ((value, count), (below, _)) in enumerate(pairwise(top), start=1):
        beyond += count
        if below <= 0 or beyond > max(2, rows / 10) or rows - beyond < _LEAST_ROWS:
            break
        # A few animals say little of how large a shoal may be.
        if value >= _FAR * (max(below, 10) if below % 1 == 0 else below):
            logs = (math.log(v) for v, n in top[end:] if v > 0 for _ in range(min(n, _TAIL)))
            gaps = [rank * (a - b) for rank, (a, b) in enumerate(pairwise(islice(logs, _TAIL)), 2)]
            if sum(gaps) <= _CHANCE ** (1 / len(gaps)) * (sum(gaps) + math.log(value / below)):
                return [value for value, _ in top[:end]]
    return []


def outlying(
    connection: Connection,
    rows: str,
    columns: Mapping[str, str],
    slips: Collection[str],
    species: str,
    cache: Cache,
    key: object,
) -> list[Outlying]:
    """Codes in `columns`, which are SQL on the `from` clause `rows`, and slips in those of `slips`.

    A slip must stand out among the rows of its own `species`, which may be null.
    """

    def search() -> list[Outlying]:
        ends = ", ".join(
            f"min({value})::double, "
            + (f"max({value}, {_TAIL})" if name in slips else f"[max({value})]")
            + "::double[]"
            for name, value in columns.items()
        )
        (extremes,) = connection.execute(f"select {ends} {rows}").fetchall()
        found = []
        for name, least, highest in zip(columns, extremes[::2], extremes[1::2], strict=True):
            top = [value for value in highest or () if value and value > 0]
            # This one pass clears most columns, and is much quicker than counting their values.
            may_slip = bool(top) and name in slips and top[0] >= _FAR * top[-1]
            has_low = least and _LOW_CODE.fullmatch(f"{least:.15g}")
            if may_slip or has_low or (top and _HIGH_CODE.fullmatch(f"{top[0]:.15g}")):
                each = (
                    f"select file_number, line, ({columns[name]})::double as v, {species} as kind"
                )
                cells = f"(from ({each} {rows}) where v is not null)"
                found += _in_column(connection, cells, name, may_slip)
        return found

    key = key, "outlying", columns, sorted(slips), species
    return [Outlying(*found) for found in cache.value(key, search)] if columns else []


def _in_column(connection: Connection, cells: str, name: str, seeks_slips: bool) -> list[Outlying]:
    def counts(order: str, where: str = "true") -> Counts:
        each = f"select v, count(*) from {cells} where {where} group by v order by v {order}"
        return connection.execute(f"{each} limit {2 * _TAIL}").fetchall()

    def described(values: list[float], where: str = "true") -> Outlying:
        is_odd = is_among("v", values)
        ((count, (number, line, first), *others),) = connection.execute(f"""
            select count(*) filter ({is_odd}), min((file_number, line, v)) filter ({is_odd}),
                quantile_disc(v, 0.5) filter (not {is_odd}),
                min(v) filter (not {is_odd}), max(v) filter (not {is_odd})
            from {cells} where {where}""").fetchall()
        return Outlying(name, values, count, number, line, first, *others)

    if codes := low_codes(counts("asc")) + high_codes(counts("desc")):
        return [described(codes)] if counts("asc", f"not {is_among('v', codes)}") else []
    alike = f"kind is not distinct from (select arg_max_null(kind, (v, kind)) from {cells})"
    if seeks_slips:
        positive = scalar(connection, f"select count(*) from {cells} where v > 0 and {alike}")
        if far := far_values(counts("desc", alike), positive):
            return [described(far, alike)]
    return []


def is_among(value: str, values: Sequence[float]) -> str:
    return f"{value} in ({', '.join(f'{v:.17e}' for v in values)})"
