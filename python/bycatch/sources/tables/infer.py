"""Decide from its cells whether a source's column holds numbers, dates or text."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import date

from bycatch.database import Connection, literal
from bycatch.sources.cache import Cache
from bycatch.sources.cells import Files, cells_query, having
from bycatch.sources.formats.typed import ERRORS, UNCALCULATED
from bycatch.sources.layout import Column, Kind
from bycatch.sources.values import sql
from bycatch.sources.values.dates import parse_date
from bycatch.sources.values.numbers import parse_number

# What a number would spoil: 007, 31E5, too many digits, and a key that a spreadsheet has rounded.
_CODE = r"[+-]?0\d+|\d+[eE]\d+|\d{16,}|\d[.,]\d+E\+1\d"
_DOTTED = r"\d+[.,]\d*[1-9]\d*"  # as an identifier, 12.10 is not 12.1
_WHOLE = r"0|-?[1-9]\d{0,14}"
_CELLS_SAMPLED = 500
_BAD_SHARE = 0.1  # of a column's rows, or else two rows, may be bad cells. More make it text.


@dataclass
class Profile:
    """What the cells of a column look like."""

    names_a_code: bool
    rows: Counter[str] = field(default_factory=Counter)  # by number, date, code and text
    is_tidy: bool = True  # of the cells that have a value
    shapes: set[str] = field(default_factory=set)  # as SQL tells them
    word: str | None = None  # the commonest cell that is no number or date

    def is_clean(self, kind: Kind) -> bool:
        """Whether its cells can be cast as they stand, whatever the other columns hold."""
        if kind == "text":
            return self.is_tidy and "empty" not in self.shapes
        # A cast gives NULL for every mark of a missing value.
        return self.is_tidy and self.shapes <= {"whole" if kind == "number" else kind, "empty"}

    @property
    def kind(self) -> Kind | None:
        """None for a column with no value at all."""
        rows = self.rows
        good, bad = rows["number"] + rows["date"], rows["text"]
        if not (good or bad or rows["code"] or rows["error"]):
            return None
        kind: Kind = "date" if rows["date"] >= rows["number"] else "number"
        if kind == "number":
            good, bad = rows["number"], bad + rows["date"]
        allowed = 0 if self.names_a_code else max(2, _BAD_SHARE * (good + bad))
        is_outnumbered = not good or bad >= max(good, 2)
        return "text" if rows["code"] or bad > allowed or is_outnumbered else kind

    @property
    def spoiling_cell(self) -> str | None:
        """For text with numbers or dates among it, SQL that tests for a `cell` that is neither."""
        if not (self.rows["number"] or self.rows["date"]):
            return None
        if self.word:
            return f"cell = {literal(self.word)}"
        return f"(regexp_full_match(cell, '{_CODE}') or {too_long('cell')})"

    @property
    def is_nearly_typed(self) -> bool:
        """Whether a text column may well have been meant for numbers or dates."""
        rows = self.rows
        is_mostly = max(rows["number"], rows["date"]) >= rows["text"] + rows["code"]
        return is_mostly and rows["code"] <= 2 and not self.names_a_code


def column_of(name: str, kind: Kind, is_whole: bool = False) -> Column:
    cast_to = "timestamp" if kind == "date" else "bigint" if is_whole else None
    return Column(name, kind, optional=True, low=-1e15, cast_to=cast_to)


def too_long(cell: str) -> str:
    """SQL for whether a fraction has digits that a double would lose."""
    digits = f"rtrim(regexp_replace({cell}, 'e0$', ''), '0')"
    is_long = rf"strlen({cell}) > 16 and regexp_full_match({cell}, '\d+\.\d*[1-9]\d*(e0)?')"
    return f"({is_long} and try_cast({cell} as double)::varchar <> {digits})"


def cells_of(files: Files, name: str) -> str:
    """SQL for the distinct cells of a column, in the rows that have the right shape."""
    rows = cells_query(having(files, name), name)
    return sql.distinct_cells(f"from ({rows}) where fault is null")


def profile(connection: Connection, files: Files, name: str, cache: Cache) -> Profile:
    """SQL counts the plain cells. The commonest of the others stand for them all."""
    found = Profile(bool(re.fullmatch("(.*_)?(id|code|key)", name)))
    is_number = sql.is_plain("cell", column_of(name, "number"), date.today())
    is_date = sql.is_plain("cell", column_of(name, "date"), date.today())
    code = f"{_CODE}|{_DOTTED}" if found.names_a_code else _CODE
    # A quotient has many digits too, but few before its point.
    is_key = "true" if found.names_a_code else "position('.' in cell) > 10"
    query = f"""
        select shape, cell, row_count, sum(row_count) over (partition by shape),
            bool_and(is_tidy) over ()
        from (
            select shape, if(shape = 'other', cell, null) as cell, sum(row_count) as row_count,
                bool_and(shape = 'empty' or {sql.is_tidy("written", "text")}) as is_tidy
            from (
                select *, case
                    when cell is null then 'empty'
                    when regexp_full_match(cell, '{_WHOLE}') then 'whole'
                    when regexp_full_match(cell, '{code}') then 'code'
                    when {is_key} and {too_long("cell")} then 'code'
                    when {is_number} then 'number' when {is_date} then 'date' else 'other'
                end as shape
                from ({cells_of(files, name)})
            ) group by 1, 2
        ) order by shape = 'other', row_count desc, hash(cell) limit {_CELLS_SAMPLED}"""
    key = [file.digest for file in having(files, name).values()], name, date.today().year
    shapes = cache.value(key, lambda: connection.execute(query).fetchall())
    sampled = sum(row[2] for row in shapes if row[0] == "other")
    for shape, cell, count, of_shape, found.is_tidy in shapes:
        found.shapes.add(shape)
        if shape == "other":
            found.rows[kind := _shape(cell)] += count * of_shape // sampled
            found.word = found.word or (cell if kind == "text" else None)
        else:
            found.rows["number" if shape == "whole" else shape] += count
    return found


def _shape(cell: str) -> str:
    if cell in (*ERRORS, UNCALCULATED):
        return "error"
    if parse_number(cell, "point") is not None or parse_number(cell, "comma") is not None:
        return "number"
    today = date.today()
    is_date = parse_date(cell, "month_first", today) or parse_date(cell, "day_first", today)
    return "date" if is_date else "text"
