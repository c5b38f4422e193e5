"""Load the files of one feed into a typed table.

Each file takes the fastest of three routes that is exact for it:

1. Regular lines and plain values: DuckDB reads and casts it in one pass.
2. Regular lines: DuckDB reads it as text, and `interpret` gives the types.
3. Anything else: Python splits it into text, and `interpret` gives the types.
"""

from collections.abc import Iterator, Mapping
from datetime import date
from itertools import islice

import duckdb

from bycatch.database import Connection, identifier, insert_rows, scalar
from bycatch.feeds import sql
from bycatch.feeds.formats.table import PADDING, Scan, Table
from bycatch.feeds.interpret import Interpreter
from bycatch.feeds.notes import Note
from bycatch.feeds.schema import SQL_TYPES, Column, Feed

_BATCH = 100_000


class FeedLoader:
    """Makes `raw.<feed>_rows` with every row read, and the view `raw.<feed>` of the current ones.

    The view has `file_number`, `line`, `fault` (NULL for a good row) and the feed's columns.
    """

    def __init__(self, connection: Connection, feed: Feed) -> None:
        self.connection, self.feed = connection, feed
        self.target = identifier("raw", f"{feed.prefix}{feed.table}_rows")
        self.view = identifier("raw", feed.prefix + feed.table)
        self.rows_read: dict[int, int] = {}
        self.notes: list[Note] = []

    def load(self, tables: Mapping[int, Table]) -> None:
        """Load the files, which are keyed by file number. A higher number is a later file."""
        columns = ", ".join(f"{identifier(c.name)} {SQL_TYPES[c.kind]}" for c in self.feed.columns)
        self.connection.execute(f"""
            create table {self.target} (
                file_number integer, line bigint, line_offset bigint, fault varchar, {columns}
            )""")
        as_text: dict[int, Table] = {}
        for number, table in tables.items():
            scan = table.scan()
            if scan and self._load_plain(number, table, scan):
                continue
            if not as_text:
                self._create_text_table("raw.cells")
            as_text[number] = table
            if not (scan and self._scan_text(number, table, scan)):
                self._transcribe(number, table)
        if as_text:
            interpreter = Interpreter(self.connection, self.feed, as_text)
            interpreter.insert_into(self.target)
            self.notes += interpreter.notes
            self.connection.execute("drop table raw.cells")
        self._create_view(supersede=len(tables) > 1 and bool(self.feed.key))

    def _cells(self, table: Table) -> Iterator[tuple[str, Column]]:
        """Each column of the feed, with its name in the file's scan."""
        for column in self.feed.columns:
            position = table.header.positions.get(column.name)
            yield "null::varchar" if position is None else f"c{position}", column

    def _load_plain(self, number: int, table: Table, scan: Scan) -> bool:
        if table.delimiter == ";" or table.options.decimal_mark == "comma":
            return False
        # Numbering the rows would take a single thread. They are stored in order, so their
        # position in the table gives the line.
        offset = (
            table.header.line + 1 - scalar(self.connection, f"select count(*) from {self.target}")
        )
        values = ", ".join(sql.plain_value(*cell, date.today()) for cell in self._cells(table))
        return self._insert(number, self.target, f"{number}, null, {offset}, null, {values}", scan)

    def _scan_text(self, number: int, table: Table, scan: Scan) -> bool:
        cells = [sql.cleaned(*cell) for cell in self._cells(table)]
        line = f"{table.header.line} + row_number() over ()"
        # Only the whole row can tell a blank row from a bad one.
        blank = f"if(coalesce({', '.join(cells)}) is null, error('{sql.NOT_PLAIN}'), null)"
        return self._insert(
            number, "raw.cells", ", ".join([str(number), line, blank, *cells]), scan
        )

    def _insert(self, number: int, target: str, values: str, scan: Scan) -> bool:
        """Insert all of a scan's rows, or none and return False."""
        self.connection.begin()
        try:
            insert = f"insert into {target} select {values} from ({scan.sql})"
            complete = scalar(self.connection, insert, scan.parameters) == scan.rows
        except (duckdb.InvalidInputException, duckdb.ConversionException):
            complete = False
        if complete:
            self.connection.commit()
            self.rows_read[number] = scan.rows
        else:
            self.connection.rollback()
        return bool(complete)

    def _transcribe(self, number: int, table: Table) -> None:
        positions = [table.header.positions.get(column.name) for column in self.feed.columns]
        # A row of the wrong width keeps only the columns that say whose row it is, counted from
        # the end of the row that they are nearer to, which is the less likely to have shifted.
        identifying = [
            position if column.name in self.feed.key or column.kind == "serial" else None
            for position, column in zip(positions, self.feed.columns, strict=True)
        ]
        width = len(table.header.cells)
        come_last = all(p is None or p >= width / 2 for p in identifying)

        def cells_of(line: int, cells: list[str]) -> list[object]:
            fault = table.shape_fault(cells)
            if fault and come_last:
                cells = cells[-width:]
            wanted = identifying if fault else positions
            picked = (None if p is None or p >= len(cells) else cells[p] for p in wanted)
            return [number, line, fault, *(cell and cell.strip(PADDING) for cell in picked)]

        cleaned = (sql.cleaned(f"c{i}", column) for i, column in enumerate(self.feed.columns))
        select = f"select file_number, line, fault, {', '.join(cleaned)} from batch"
        self.rows_read[number] = 0
        rows = table.rows()
        while batch := [cells_of(*row) for row in islice(rows, _BATCH)]:
            self._create_text_table("batch", temporary=True)
            insert_rows(self.connection, "batch", batch)
            self.connection.execute(f"insert into raw.cells {select}; drop table batch")
            self.rows_read[number] += len(batch)

    def _create_text_table(self, name: str, temporary: bool = False) -> None:
        cells = ", ".join(f"c{place} varchar" for place in range(len(self.feed.columns)))
        self.connection.execute(f"""
            create {"temp" if temporary else ""} table {name} (
                file_number integer, line bigint, fault varchar, {cells}
            )""")

    def _create_view(self, supersede: bool) -> None:
        current = ""
        if supersede:
            replaced = identifier("raw", f"{self.feed.table}_replaced")
            key = ", ".join(map(identifier, self.feed.key))
            self.connection.execute(f"""
                create table {replaced} as
                select {key}, max(file_number) as last_file_number from {self.target}
                group by all having min(file_number) < max(file_number)""")
            current = f"""
                left join {replaced} using ({key})
                where last_file_number is null or file_number = last_file_number"""
        columns = ", ".join(f"stored.{identifier(column.name)}" for column in self.feed.columns)
        self.connection.execute(f"""
            create view {self.view} as
            select file_number, coalesce(line, stored.rowid + line_offset) as line, fault, {columns}
            from {self.target} as stored {current}""")
