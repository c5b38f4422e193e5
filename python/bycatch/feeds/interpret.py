"""Give types to cells that are not all plain: each distinct cell is read once, in Python."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from bycatch.database import Connection, identifier, insert_rows, literal
from bycatch.errors import FeedError
from bycatch.feeds.dates import DateColumn
from bycatch.feeds.formats import Table
from bycatch.feeds.headers import header_key
from bycatch.feeds.notes import Note
from bycatch.feeds.numbers import read_numbers
from bycatch.feeds.schema import SQL_TYPES, Column, Feed
from bycatch.feeds.values import AmbiguousError, Cells, Occurrence, Reading
from bycatch.settings import DateOrder

# Keyed by file number and the column's position in the feed.
Readings = Iterator[tuple[int, int, Mapping[str, Reading]]]


class Interpreter:
    """Moves a feed's rows from the text table `raw.cells` to its typed table."""

    def __init__(self, connection: Connection, feed: Feed, tables: Mapping[int, Table]) -> None:
        self.connection, self.feed, self.tables = connection, feed, tables
        self.notes: list[Note] = []

    def insert_into(self, target: str) -> None:
        self.connection.execute("""
            create or replace temp table readings (
                file_number integer, place integer, cell varchar, reading varchar, problem varchar
            )""")
        rows = (
            (file_number, place, cell, *reading)
            for readings in (self._choices(), self._numbers(), self._dates())
            for file_number, place, of_cell in readings
            for cell, reading in of_cell.items()
        )
        insert_rows(self.connection, "readings", rows)
        self.connection.execute(f"insert into {target} {self._typed_rows()}")
        self.connection.execute("drop table readings")

    def _typed_rows(self) -> str:
        values, faults, joins = [], [], []
        for place, column in enumerate(self.feed.columns):
            cell = value = f"cells.c{place}"
            if column.needs_value:
                faults.append(f"if({cell} is null, {literal(column.name + ' is missing')}, null)")
            if column.kind not in ("text", "serial"):
                value = f"r{place}.reading::{SQL_TYPES[column.kind]}"
                shown = f"left(regexp_replace({cell}, '([0-9])e0$', '\\1'), 60)"
                faults.append(
                    f"{literal(column.name)} || ' ''' || {shown} || ''' ' || r{place}.problem"
                )
                joins.append(
                    f"left join (from readings where place = {place}) as r{place}"
                    f" on r{place}.file_number = cells.file_number and r{place}.cell = {cell}"
                )
            values.append(f"{value} as {identifier(column.name)}")
        fault = f"coalesce(cells.fault, nullif(concat_ws('; ', null, {', '.join(faults)}), ''))"
        return f"""
            select cells.file_number, cells.line, null, {fault}, {", ".join(values)}
            from raw.cells {" ".join(joins)}"""

    def _columns(self, *kinds: str) -> Iterator[tuple[int, Column, dict[int, Cells]]]:
        """Each column of these kinds, with the distinct cells that each file has in it."""
        for place, column in enumerate(self.feed.columns):
            if column.kind in kinds:
                cells: dict[int, dict[str, Occurrence]] = {number: {} for number in self.tables}
                for number, cell, rows, line in self.connection.execute(f"""
                    select file_number, c{place}, count(*), min(line) from raw.cells
                    where c{place} is not null and fault is null group by all""").fetchall():
                    cells[number][cell] = Occurrence(rows, line)
                yield place, column, dict(cells)

    def _choices(self) -> Readings:
        for place, column, by_file in self._columns("choice"):
            known = {header_key(word): Reading(value) for word, value in column.choices.items()}
            unknown = Reading(None, f"is not {' or '.join(dict.fromkeys(column.choices.values()))}")
            for number, cells in by_file.items():
                yield number, place, {cell: known.get(header_key(cell), unknown) for cell in cells}

    def _numbers(self) -> Readings:
        columns = list(self._columns("whole", "number"))
        for number, table in self.tables.items():
            of_file = [(column, by_file[number]) for _, column, by_file in columns]
            with self._settling(table):
                read = read_numbers(of_file, table.options.decimal_mark, table.delimiter == ";")
            for (place, _, _), readings in zip(columns, read, strict=True):
                yield number, place, readings

    def _dates(self) -> Readings:
        columns = {
            (number, place): DateColumn(column.name, cells, date.today())
            for place, column, by_file in self._columns("date")
            for number, cells in by_file.items()
        }
        orders: dict[tuple[int, int], DateOrder | None] = {}
        for (number, place), column in columns.items():
            with self._settling(self.tables[number]):
                orders[number, place] = self.tables[number].options.date_order or column.own_order()

        for (number, place), column in columns.items():
            order = orders[number, place]
            if order is None:
                in_file = {o for (n, _), o in orders.items() if o and n == number}
                elsewhere = in_file or {o for o in orders.values() if o}
                order = elsewhere.pop() if len(elsewhere) == 1 else "month_first"
                if column.open_to_both:
                    cell = column.open_to_both[0]
                    detail = (
                        f"{self.tables[number].name}, line {column.cells[cell].first_line}: "
                        f"{column.name} '{cell}' is ambiguous, and was read "
                        f"{order.replace('_', ' ')}."
                    )
                    self.notes.append(Note("ambiguous_dates", detail))
            yield number, place, column.read(order)

    @contextmanager
    def _settling(self, table: Table) -> Iterator[None]:
        try:
            yield
        except AmbiguousError as error:
            first, *others = error.choices
            setting = f"`feeds: {{{self.feed.name}: {{{error.setting}: {first}}}}}`"
            cause = f"{error}. Set {setting} (or {', '.join(others)}) in bycatch.yml."
            raise FeedError(table.name, cause, error.line) from None
