"""Give types to a table's cells. SQL casts the plain ones, and Python reads each other one once."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from bycatch.database import identifier, insert_rows, literal, scalar
from bycatch.errors import FeedError
from bycatch.settings import DateOrder
from bycatch.sources import sql
from bycatch.sources.cells import TableCells
from bycatch.sources.dates import DateColumn
from bycatch.sources.formats import Table
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Column
from bycatch.sources.notes import Note
from bycatch.sources.numbers import read_numbers
from bycatch.sources.values import AmbiguousError, Cells, Occurrence, Reading

# Keyed by file number and the column's place in the layout.
Readings = Iterator[tuple[int, int, Mapping[str, Reading]]]


class Interpreter:
    def __init__(self, cells: TableCells, readings: str) -> None:
        self.connection, self.layout, self.tables = cells.connection, cells.layout, cells.tables
        self.notes: list[Note] = []
        self._cells = cells.query
        self._readings = readings  # the table to create for what Python reads
        self._untidy: set[int] = set()

    def typed_rows(self) -> str:
        """SQL for `file_number`, `line`, `fault` (NULL for a good row) and the layout's columns.

        It cleans, looks up and tests only the columns that have a cell which needs that.
        """
        readings = self._read() if self.tables else []
        values, faults, joins = [], [], []
        for place, column in enumerate(self.layout.columns):
            cell = f"c{place}"
            if place in self._untidy:
                cell = sql.cleaned(cell, column.kind)
                if column.needs_value:
                    missing = literal(f"{column.name} is missing")
                    faults.append(f"if({cell} is null, {missing}, null)")
                if column.kind == "text" and column.name in self.layout.key:
                    faults.append(sql.rounded_identifier(cell, column))
            value = sql.plain_value(cell, column.kind)
            if own := [reading for _, at, _, reading in readings if at == place]:
                found = f"r{place}"
                joins.append(
                    f"left join (from {self._readings} where place = {place}) as {found}"
                    f" on {found}.cell = {cell}"
                    + (f" and {found}.file = file_number" if len(self.tables) > 1 else "")
                )
                read = sql.plain_value(f"{found}.reading", column.kind)
                value = f"if({found}.place is null, {value}, {read})"
                if any(reading.problem for reading in own):
                    shown = f"left(regexp_replace({found}.cell, '([0-9])e0$', '\\1'), 60)"
                    name = literal(column.name)
                    faults.append(f"{name} || ' ''' || {shown} || ''' ' || {found}.problem")
            values.append(f"{value} as {identifier(column.name)}")
        fault = f"nullif(concat_ws('; ', {', '.join(faults)}), '')" if faults else "null"
        return f"""
            select file_number, line, coalesce(cells.fault, {fault}) as fault, {", ".join(values)}
            from ({self._cells}) as cells {" ".join(joins)}"""

    def _read(self) -> list[tuple[int, int, str, Reading]]:
        """Read and store the cells that are not plain."""
        self.connection.execute("""
            create or replace temp table distinct_cells (
                file_number integer, place integer, cell varchar, row_count bigint, line bigint,
                is_tidy boolean, is_plain boolean
            )""")
        for place, column in enumerate(self.layout.columns):
            if any(column.name in table.header.positions for table in self.tables.values()):
                self._survey(place, column)
        readings = [
            (file_number, place, cell, reading)
            for of_kind in (self._choices(), self._numbers(), self._dates())
            for file_number, place, of_cell in of_kind
            for cell, reading in of_cell.items()
        ]
        self.connection.execute("drop table distinct_cells")
        if readings:
            self.connection.execute(f"""
                create table {self._readings} (
                    file integer, place integer, cell varchar, reading varchar, problem varchar
                )""")
            insert_rows(self.connection, self._readings, ((*r[:3], *r[3]) for r in readings))
        return readings

    def _survey(self, place: int, column: Column) -> None:
        """Note whether a column needs cleaning and, unless it is text, its distinct cells."""
        tidy = sql.is_tidy("written", column.kind)
        if column.kind in ("text", "serial"):
            # Identifiers hardly repeat; other columns are quicker to test once made distinct.
            distinct = "" if column.name in self.layout.key else "distinct"
            cells = f"select {distinct} c{place} as written from ({self._cells})"
            untidy = f"from ({cells}) where not ({tidy})"
        else:
            self.connection.execute(f"""
                insert into distinct_cells
                select file_number, {place}, {sql.cleaned("written")} as cell, row_count, line,
                    {tidy}, {sql.is_plain("cell", column, date.today())}
                from (
                    select file_number, c{place} as written, count(*) as row_count,
                        min(line) as line
                    from ({self._cells}) group by all
                )""")
            untidy = f"from distinct_cells where place = {place} and not is_tidy"
        if scalar(self.connection, f"select exists ({untidy})"):
            self._untidy.add(place)

    def _columns(
        self, *kinds: str, where: str = "not is_plain"
    ) -> Iterator[tuple[int, Column, Mapping[int, Cells]]]:
        """Each column of these kinds, with the distinct cells that each file has in it."""
        for place, column in enumerate(self.layout.columns):
            if column.kind in kinds:
                cells: dict[int, dict[str, Occurrence]] = {number: {} for number in self.tables}
                for number, cell, rows, line in self.connection.execute(f"""
                    select file_number, cell, sum(row_count), min(line) from distinct_cells
                    where place = {place} and cell is not null and ({where})
                    group by all""").fetchall():
                    cells[number][cell] = Occurrence(rows, line)
                yield place, column, cells

    def _choices(self) -> Readings:
        for place, column, by_file in self._columns("choice"):
            known = {header_key(word): Reading(value) for word, value in column.choices.items()}
            unknown = Reading(None, f"is not {' or '.join(dict.fromkeys(column.choices.values()))}")
            for number, cells in by_file.items():
                yield number, place, {cell: known.get(header_key(cell), unknown) for cell in cells}

    def _numbers(self) -> Readings:
        columns = list(self._columns("whole", "number"))
        # Where the decimal mark might be a comma, a cell with a point is evidence, and not plain.
        in_doubt = [
            number
            for number, table in self.tables.items()
            if table.delimiter == ";"
            or table.options.decimal_mark == "comma"
            or any("," in c or c.count(".") > 1 for *_, cells in columns for c in cells[number])
        ]
        if in_doubt:
            where = f"not is_plain or (file_number in {in_doubt} and contains(cell, '.'))"
            columns = list(self._columns("whole", "number", where=where))
        for number, table in self.tables.items():
            of_file = [(column, by_file[number]) for _, column, by_file in columns]
            mark = table.options.decimal_mark if number in in_doubt else "point"
            with self._settling(table):
                read = read_numbers(of_file, mark, table.delimiter == ";")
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

        proven: set[DateOrder] = {order for order in orders.values() if order}
        for (number, place), column in columns.items():
            table, order = self.tables[number], orders[number, place]
            doubtful = column.open_to_both if order is None or len(proven) > 1 else []
            if order is None:
                in_file = {o for (n, _), o in orders.items() if o and n == number}
                elsewhere: set[DateOrder] = in_file or proven
                order = min(elsewhere) if len(elsewhere) == 1 else "month_first"
            cell = column.maybe_year_first or next(iter(doubtful), None)
            if cell and not table.options.date_order:
                detail = (
                    f"{table.name}, line {column.cells[cell].first_line}: {column.name} "
                    f"'{cell}' is ambiguous, and was read {order.replace('_', ' ')}."
                )
                self.notes.append(Note("ambiguous_dates", detail))
            yield number, place, column.read(order)

    @contextmanager
    def _settling(self, table: Table) -> Iterator[None]:
        try:
            yield
        except AmbiguousError as error:
            first, *others = error.choices
            setting = f"`feeds: {{{self.layout.name}: {{{error.setting}: {first}}}}}`"
            cause = f"{error}. Set {setting} (or {', '.join(others)}) in bycatch.yml."
            raise FeedError(table.name, cause, error.line) from None
