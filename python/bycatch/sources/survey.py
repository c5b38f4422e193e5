"""Find the cells of one file that SQL cannot cast as they stand, and read each of them once."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from bycatch.database import Connection, scalar
from bycatch.errors import FeedError
from bycatch.sources import sql
from bycatch.sources.cells import FileCells, cell, cells_query
from bycatch.sources.dates import DateColumn
from bycatch.sources.formats import Table
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Column
from bycatch.sources.numbers import read_numbers
from bycatch.sources.values import AmbiguousError, Cells, Occurrence, Reading


@dataclass(frozen=True)
class Survey:
    """By column name. Like the cells, it depends on no other file."""

    untidy: set[str]  # columns with a cell that is missing or needs cleaning
    readings: Mapping[str, Mapping[str, Reading]]
    dates: Mapping[str, DateColumn]  # not read yet, since other files may settle their order


class UnsettledError(FeedError):
    """A column that can be read in two ways."""

    column = ""


def survey(
    connection: Connection, table: Table, cells: FileCells, columns: Sequence[Column]
) -> Survey:
    rows = cells_query({0: cells})
    columns = [column for column in columns if column.name in table.header.positions]
    untidy: set[str] = set()
    odd: dict[str, Cells] = {}
    for column in columns:
        if column.kind in ("text", "serial"):
            # Identifiers hardly repeat; other columns are quicker to test once made distinct.
            distinct = "" if column.name in table.layout.key else "distinct"
            written = (
                f"select {distinct} {cell(column.name)} as written from {_of(rows, column.name)}"
            )
            tidy = sql.is_tidy("written", column.kind)
            is_tidy = scalar(connection, f"select not exists (from ({written}) where not ({tidy}))")
        else:
            is_tidy, odd[column.name] = _distinct(connection, rows, column)
        if not is_tidy:
            untidy.add(column.name)

    numeric = [column for column in columns if column.kind in ("whole", "number")]
    mark, semicolons = table.options.decimal_mark, table.delimiter == ";"
    marks = ("," in text or text.count(".") > 1 for column in numeric for text in odd[column.name])
    if semicolons or mark == "comma" or any(marks):
        # Where the decimal mark might be a comma, a cell with a point is evidence, and not plain.
        for column in numeric:
            _, odd[column.name] = _distinct(connection, rows, column, "contains(cell, '.')")
    else:
        mark = "point"
    with settling(table):
        numbers = read_numbers([(column, odd[column.name]) for column in numeric], mark, semicolons)
    readings = {column.name: read for column, read in zip(numeric, numbers, strict=True)}
    readings |= {c.name: _read_choices(c, odd[c.name]) for c in columns if c.kind == "choice"}
    dates = {
        column.name: DateColumn(column.name, odd[column.name], date.today(), table.epoch)
        for column in columns
        if column.kind == "date"
    }
    return Survey(untidy, readings, dates)


def distinct_cells(rows: str, name: str) -> str:
    """SQL for each `written` cell of a column, its clean form `cell`, its rows and first line."""
    return f"""
        select written, {sql.cleaned("written")} as cell, row_count, line from (
            select {cell(name)} as written, count(*) as row_count, min(line) as line
            from {_of(rows, name)} group by all
        )"""


def _of(rows: str, name: str) -> str:
    """A row of the wrong shape has lost most of its cells, which says nothing of their columns."""
    return f"({rows}) where fault is null or {cell(name)} is not null"


def _distinct(
    connection: Connection, rows: str, column: Column, also: str = "false"
) -> tuple[bool, Cells]:
    """Whether every cell is tidy, and those that are not plain or of which `also` holds."""
    is_odd = f"not {sql.is_plain('cell', column, date.today())} or {also}"
    tidy = sql.is_tidy("written", column.kind)
    found = connection.execute(f"""
        select if({is_odd}, cell, null), sum(row_count), min(line), bool_and({tidy})
        from ({distinct_cells(rows, column.name)}) group by 1 order by 3""").fetchall()
    odd = {text: Occurrence(count, line) for text, count, line, _ in found if text is not None}
    return all(is_tidy for *_, is_tidy in found), odd


def _read_choices(column: Column, cells: Cells) -> dict[str, Reading]:
    known = {header_key(word): Reading(value) for word, value in column.choices.items()}
    unknown = Reading(None, f"is not {' or '.join(dict.fromkeys(column.choices.values()))}")
    return {text: known.get(header_key(text), unknown) for text in cells}


@contextmanager
def settling(table: Table) -> Iterator[None]:
    """Stop at an ambiguous column, with the setting that chooses."""
    try:
        yield
    except AmbiguousError as error:
        first, *others = error.choices
        remedy = table.layout.remedy(
            "feeds",
            f"{error.setting}: {first}",
            "Write numbers as 1200.5, and dates as 2019-06-03",
            f" (or {', '.join(others)})",
        )
        unsettled = UnsettledError(table.name, f"{error}. {remedy}.", error.line)
        unsettled.column = error.column
        raise unsettled from None
