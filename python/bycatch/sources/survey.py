"""Find the cells of each file that SQL cannot cast as they stand, and read each of them once."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date

from bycatch.database import Connection
from bycatch.errors import FeedError
from bycatch.sources import sql
from bycatch.sources.cache import Cache
from bycatch.sources.cells import FileCells, cells_query
from bycatch.sources.dates import DateColumn
from bycatch.sources.formats import Table
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Column
from bycatch.sources.notes import Note
from bycatch.sources.numbers import TWO_YEARS, read_numbers
from bycatch.sources.values import AmbiguousError, Cells, Occurrence, Reading


@dataclass(frozen=True)
class Survey:
    """By column name. Like the cells, it depends on no other file."""

    untidy: set[str]  # columns with a cell that is missing or needs cleaning
    readings: Mapping[str, Mapping[str, Reading]]
    dates: Mapping[str, DateColumn]  # not read yet, since other files may settle their order
    notes: Sequence[Note]


class UnsettledError(FeedError):
    """A column that can be read in two ways."""

    column = ""


def survey(
    connection: Connection,
    files: Mapping[int, tuple[Table, FileCells]],
    columns: Sequence[Column],
    cache: Cache,
) -> dict[int, Survey]:
    """Only the search for odd cells is kept: how a date reads may depend on today's."""
    keys = {
        number: (cells.digest, cells.first_line, table.delimiter, table.layout, columns)
        for number, (table, cells) in files.items()
    }
    found = {number: cache.get(key) for number, key in keys.items()}
    new = {number: file for number, file in files.items() if found[number] is None}
    for number, result in _search(connection, new, columns).items():
        found[number] = result
        cache.put(keys[number], result)
    return {number: _read(table, columns, *found[number]) for number, (table, _) in files.items()}


def _search(
    connection: Connection, files: Mapping[int, tuple[Table, FileCells]], columns: Sequence[Column]
) -> dict[int, tuple[dict[str, Cells], list[str], bool]]:
    """Several files are looked at together only because a query for each would take longer."""
    untidy: dict[int, set[str]] = {number: set() for number in files}
    odd: dict[int, dict[str, Cells]] = {number: {} for number in files}

    def look(column: Column, among: Iterable[int], also: str = "false") -> None:
        having = {n: files[n][1] for n in among if column.name in files[n][0].header.positions}
        for number, (is_tidy, cells) in _odd_cells(connection, having, column, also, keys).items():
            odd[number][column.name] = cells
            untidy[number] |= set() if is_tidy else {column.name}

    keys = {name for table, _ in files.values() for name in table.layout.key}
    for column in columns:
        look(column, files)
    numeric = [column for column in columns if column.is_numeric]
    # Where the decimal mark might be a comma, a cell with a point is evidence, and not plain.
    in_doubt = [
        number
        for number, (table, _) in files.items()
        if table.delimiter == ";"
        or table.options.decimal_mark == "comma"
        or any("," in t or t.count(".") > 1 for c in numeric for t in odd[number].get(c.name, ()))
    ]
    for column in numeric:
        look(column, in_doubt, "contains(cell, '.')")
    return {number: (odd[number], sorted(untidy[number]), number in in_doubt) for number in files}


def _read(
    table: Table,
    columns: Sequence[Column],
    odd: Mapping[str, Cells],
    untidy: Iterable[str],
    in_doubt: bool,
) -> Survey:
    found = [
        (column, {text: Occurrence(*place) for text, place in odd[column.name].items()})
        for column in columns
        if column.name in odd
    ]
    numeric = [(column, cells) for column, cells in found if column.is_numeric]
    mark = table.options.decimal_mark if in_doubt else "point"
    with settling(table):
        numbers = read_numbers(numeric, mark, table.delimiter == ";")
    readings = {column.name: read for (column, _), read in zip(numeric, numbers, strict=True)}
    readings |= {c.name: _read_choices(c, cells) for c, cells in found if c.kind == "choice"}
    dates = {
        column.name: DateColumn(
            column.name, cells, date.today(), table.epoch, table.layout.time_zone
        )
        for column, cells in found
        if column.kind == "date"
    }
    split_years = [
        Note("split_years", f"{table.name}, line {place.first_line}: {column.name} '{text}'")
        for column, cells in numeric
        for text, place in cells.items()
        if column.kind == "year" and TWO_YEARS.fullmatch(text) and readings[column.name][text].value
    ]
    return Survey(set(untidy), readings, dates, split_years[:1])


def distinct_cells(rows: str) -> str:
    """SQL for each file's `written` cells, with the clean form `cell`, the rows and first line."""
    return f"""
        select file_number, written, {sql.cleaned("written")} as cell, row_count, line from (
            select file_number, written, count(*) as row_count, min(line) as line
            from ({rows}) group by all
        )"""


def _odd_cells(
    connection: Connection,
    files: Mapping[int, FileCells],
    column: Column,
    also: str,
    keys: set[str],
) -> dict[int, tuple[bool, Cells]]:
    """For each file, whether every cell is tidy, and those that are not plain or pass `also`."""
    if not files:
        return {}

    def rows(among: Mapping[int, FileCells]) -> str:
        # A row of the wrong shape has lost most of its cells, which says nothing of their columns.
        cells = cells_query(among, column.name)
        return f"from ({cells}) where (fault is null or written is not null)"

    tidy, is_text = sql.is_tidy("written", column.kind), column.kind in ("text", "serial")
    is_odd = "false" if is_text else f"not {sql.is_plain('cell', column, date.today())} or {also}"
    # Identifiers hardly repeat; other columns are quicker to test once made distinct.
    some = f"and not ({tidy})" if column.name in keys and is_text else "group by all"
    file = next(iter(files)) if len(files) == 1 else "file_number"  # one key groups twice as fast
    verdicts = connection.execute(f"""
        select file_number, bool_and({tidy}), bool_or({is_odd})
        from (select file_number, written, {sql.cleaned("written")} as cell from (
            select {file} as file_number, written {rows(files)} {some}
        )) group by all""").fetchall()
    odd: dict[int, dict[str, Occurrence]] = {number: {} for number in files}
    # Only where an odd cell shows is it worth going back to count it, and to find its line.
    if with_odd := {n: files[n] for n, _, has_odd in verdicts if has_odd}:
        query = f"""
            select file_number, if({is_odd}, cell, null), sum(row_count), min(line)
            from ({distinct_cells(rows(with_odd))}) group by 1, 2 order by 4"""
        for number, text, count, line in connection.execute(query).fetchall():
            if text is not None:
                odd[number][text] = Occurrence(count, line)
    untidy = {number for number, is_tidy, _ in verdicts if not is_tidy}
    return {number: (number not in untidy, cells) for number, cells in odd.items()}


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
