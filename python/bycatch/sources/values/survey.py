"""Find the cells of each file that SQL cannot cast as they stand."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from bycatch.database import Connection
from bycatch.sources.cache import Cache
from bycatch.sources.cells import Files, cells_query, having
from bycatch.sources.layout import Column
from bycatch.sources.values import sql


class Survey(NamedTuple):
    """By column name. Like the cells, it depends on no other file."""

    lines: dict[str, dict[str, int]]  # the first of each odd cell, in order
    rows: dict[str, dict[str, int]]
    is_tidy: dict[str, bool]  # whether no cell is missing or needs cleaning
    may_have_decimal_commas: bool = False


def survey(
    connection: Connection, files: Files, columns: Sequence[Column], cache: Cache
) -> dict[int, Survey]:
    """Only this search is kept, and not the readings: how a date reads may depend on today's."""
    keys = {
        number: (file.digest, file.first_line, file.table.delimiter, file.table.layout, columns)
        for number, file in files.items()
    }
    surveys = {number: Survey(*kept) for number, key in keys.items() if (kept := cache.get(key))}
    # The files are looked at together only because a query for each would take longer.
    new = {number: file for number, file in files.items() if number not in surveys}
    surveys |= {number: Survey({}, {}, {}) for number in new}
    for column in columns:
        _search(connection, having(new, column.name), column, surveys)

    # Where the decimal mark might be a comma, a cell with a point is evidence, and not plain.
    numeric, in_doubt = [column for column in columns if column.is_numeric], {}
    for number, file in new.items():
        odd = (text for column in numeric for text in surveys[number].lines.get(column.name, ()))
        if (
            file.table.delimiter == ";"
            or file.table.options.decimal_mark == "comma"
            or any("," in text or text.count(".") > 1 for text in odd)
        ):
            in_doubt[number] = file
            surveys[number] = surveys[number]._replace(may_have_decimal_commas=True)
    for column in numeric:
        _search(connection, having(in_doubt, column.name), column, surveys, "contains(cell, '.')")
    for number in new:
        cache.put(keys[number], surveys[number])
    return surveys


def _search(
    connection: Connection,
    files: Files,
    column: Column,
    surveys: dict[int, Survey],
    also: str = "false",
) -> None:
    """Put in the `surveys` a column's cells that are not plain, or that pass the test `also`."""
    if not files:
        return

    def rows(among: Files) -> str:
        # A row of the wrong shape has lost most of its cells, which says nothing of their columns.
        return f"from ({cells_query(among, name)}) where (fault is null or written is not null)"

    name, tidy = column.name, sql.is_tidy("written", column.kind)
    is_text = column.kind in ("text", "serial")
    is_odd = "false" if is_text else f"not {sql.is_plain('cell', column, date.today())} or {also}"
    # Identifiers hardly repeat; other columns are quicker to test once made distinct.
    is_key = any(name in file.table.layout.key for file in files.values())
    some = f"and not ({tidy})" if is_key and is_text else "group by all"
    file = next(iter(files)) if len(files) == 1 else "file_number"  # one key groups twice as fast
    verdicts = connection.execute(f"""
        select file_number, bool_and({tidy}), bool_or({is_odd})
        from (select file_number, written, {sql.cleaned("written")} as cell from (
            select {file} as file_number, written {rows(files)} {some}
        )) group by all""").fetchall()
    for number, is_tidy, _ in verdicts:
        found = surveys[number]
        found.is_tidy[name], found.lines[name], found.rows[name] = is_tidy, {}, {}
    # Only where an odd cell shows is it worth going back to count it, and to find its line.
    if with_odd := {number: files[number] for number, _, has_odd in verdicts if has_odd}:
        query = f"""
            select file_number, if({is_odd}, cell, null), sum(row_count), min(line)
            from ({sql.distinct_cells(rows(with_odd))}) group by 1, 2 order by 4"""
        for number, text, count, line in connection.execute(query).fetchall():
            if text is not None:
                surveys[number].lines[name][text] = line
                surveys[number].rows[name][text] = count
