"""Copy a table's cells, as text, from its files to Parquet files that DuckDB reads many times.

Parquet holds each distinct cell of a column once, and DuckDB then trims, casts and looks up that
cell once. A table would take twice as long to write.
"""

import glob
from collections.abc import Mapping
from itertools import islice
from pathlib import Path

import duckdb

from bycatch.database import Connection, insert_rows, literal, scalar
from bycatch.sources import sql
from bycatch.sources.formats.table import PADDING, UNDERLINE, Table
from bycatch.sources.layout import Layout

_BATCH = 100_000


class TableCells:
    """The cells of a table's files, which are keyed by file number."""

    def __init__(
        self, connection: Connection, layout: Layout, tables: Mapping[int, Table], folder: Path
    ) -> None:
        self.connection, self.layout, self.tables, self.folder = connection, layout, tables, folder
        self.rows_read: dict[int, int] = {}
        self._any_transcribed = False
        for number, table in tables.items():
            if not self._scan(number, table):
                self._transcribe(number, table)

    @property
    def query(self) -> str:
        """SQL for `file_number`, `line`, `fault`, and the layout's columns as c0, c1, …"""
        found = {place for table in self.tables.values() for place in self._positions(table)}
        cells = ", ".join(
            f"c{place}" if place in found else f"null::varchar as c{place}"
            for place in range(len(self.layout.columns))
        )
        if not self.tables:
            origin = "0 as file_number, 0::bigint as line, null::varchar as fault"
            return f"select {origin}, {cells} limit 0"

        def of_file(values: list[int]) -> str:
            return f"{values}[file_index::bigint + 1]" if len(set(values)) > 1 else str(values[0])

        line = f"file_row_number + {of_file([t.header.line + 1 for t in self.tables.values()])}"
        fault = "null::varchar"
        if self._any_transcribed:
            line, fault = f"coalesce(line, {line})", "fault"
        return f"""
            select {of_file(list(self.tables))} as file_number, {line} as line,
                {fault} as fault, {cells}
            from {self._reader(*self.tables)}"""

    def _positions(self, table: Table) -> dict[int, int]:
        """The position in the file of each column that it has, by its place in the layout."""
        found = table.header.positions
        return {p: found[c.name] for p, c in enumerate(self.layout.columns) if c.name in found}

    def _path(self, number: int) -> str:
        return str(self.folder / f"{number}.parquet")

    def _reader(self, *numbers: int) -> str:
        paths = ", ".join(literal(glob.escape(self._path(number))) for number in numbers)
        return f"read_parquet([{paths}], union_by_name = true, hive_partitioning = false)"

    def _write(self, number: int, query: str, parameters: object = None) -> None:
        options = "format parquet, write_bloom_filter false"
        copy = f"copy ({query}) to {literal(self._path(number))} ({options})"
        self.rows_read[number] = scalar(self.connection, copy, parameters)

    def _scan(self, number: int, table: Table) -> bool:
        """Let DuckDB read the file. Returns False if it is not regular enough for that."""
        positions = self._positions(table)
        if not positions or not (scan := table.scan()):
            return False
        cells = ", ".join(f"cells.c{position} as c{place}" for place, position in positions.items())
        try:
            self._write(number, f"select {cells} from ({scan.sql}) as cells", scan.parameters)
        except (duckdb.InvalidInputException, duckdb.ConversionException):
            return False
        return self.rows_read[number] == scan.rows and not self._may_have_filler(number, table)

    def _may_have_filler(self, number: int, table: Table) -> bool:
        """Whether a row might be blank, an underline or the header again. Only its whole tells."""
        tests, headers = [], {}
        for place, position in reversed(self._positions(table).items()):
            headers[f"h{place}"] = table.header.cells[position].strip()
            cell = sql.cleaned(f"trim(trim(c{place}), '{UNDERLINE}')")
            tests.append(f"coalesce({cell} = $h{place}, true)")
        filler = f"select exists (from {self._reader(number)} where {' and '.join(tests)})"
        return bool(scalar(self.connection, filler, headers))

    def _transcribe(self, number: int, table: Table) -> None:
        """Read the file row by row."""
        positions = self._positions(table)
        # A row of the wrong width keeps only the columns that say whose row it is, counted from
        # the end of the row that they are nearer to, which is the less likely to have shifted.
        columns = (self.layout.columns[place] for place in positions)
        identifying = [
            position if column.name in self.layout.key or column.kind == "serial" else None
            for position, column in zip(positions.values(), columns, strict=True)
        ]
        width = len(table.header.cells)
        come_last = all(p is None or p >= width / 2 for p in identifying)

        def cells_of(line: int, cells: list[str]) -> list[object]:
            fault = table.shape_fault(cells)
            if fault and come_last:
                cells = cells[-width:]
            wanted = identifying if fault else positions.values()
            picked = (None if p is None or p >= len(cells) else cells[p] for p in wanted)
            return [line, fault, *(cell and cell.strip(PADDING) for cell in picked)]

        names = "".join(f", c{place} varchar" for place in positions)
        self.connection.execute(f"create temp table transcript (line bigint, fault varchar{names})")
        rows = table.rows()
        while batch := [cells_of(*row) for row in islice(rows, _BATCH)]:
            insert_rows(self.connection, "transcript", batch)
        self._write(number, "from transcript")
        self.connection.execute("drop table transcript")
        self._any_transcribed = True
