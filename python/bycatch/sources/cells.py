"""One file to one Parquet file of its cells, as text, which DuckDB then reads many times.

Parquet holds each distinct cell of a column once, and DuckDB then trims, casts and looks up that
cell once. So the typed values are not worth writing too.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from bycatch.database import Connection, identifier, literal
from bycatch.errors import FeedError
from bycatch.sources.cache import Cache
from bycatch.sources.formats import Table
from bycatch.sources.formats.batches import FILLER, write_batches
from bycatch.sources.formats.parquet import read_parquet
from bycatch.sources.notes import Note


@dataclass(frozen=True)
class FileCells:
    """It has a row for each line, with `fault` and the `cell` of each column that was found."""

    table: Table
    path: Path
    rows: int
    has_faults: bool  # or filler
    digest: str  # of the file at `path`

    @property
    def first_line(self) -> int:
        return self.table.header.line + 1


Files = Mapping[int, FileCells]  # of one table, by their numbers


def having(files: Files, column: str) -> Files:
    return {number: file for number, file in files.items() if column in file.table.header.positions}


def cell(name: str) -> str:
    """SQL for the cells of one of the layout's columns."""
    return identifier(_stored_name(name))


def _stored_name(name: str) -> str:
    return f"cell_{name}"


def copy_cells(
    connection: Connection, table: Table, path: Path, cache: Cache, sha256: str | None
) -> FileCells:
    """The result depends on nothing but the file, whose hash is given, its layout and this code."""
    key = table.name, sha256, table.layout
    digest, (rows, has_faults, notes) = (cache if sha256 else Cache()).file(
        key, path, lambda: (*_copy(connection, table, path), table.notes)
    )
    table.notes = [Note(*note) for note in notes]
    return FileCells(table, path, rows, has_faults, digest)


def _copy(connection: Connection, table: Table, path: Path) -> tuple[int, bool]:
    names = ["fault", *map(_stored_name, table.header.positions)]
    try:
        lines = write_batches(table.batches(), names, path)
    except ValueError as error:  # Arrow's and a decoder's are both of this kind
        cause = str(error).partition("\n")[0][:200]
        raise FeedError(table.name, f"cannot be read, and may be damaged ({cause}).") from None
    counts = f"select count(fault), count(*) filter (fault = '{FILLER}') from {read_parquet(path)}"
    ((faults, filler),) = connection.execute(counts).fetchall()
    return lines - filler, faults > 0


def write_parquet(connection: Connection, query: str, path: Path) -> int:
    options = "format parquet, write_bloom_filter false, use_tmp_file false"
    rows = connection.execute(f"copy ({query}) to {literal(str(path))} ({options})").fetchall()
    # With a pivot in it, the statement gives no count.
    rows = rows or connection.execute(f"select count(*) from {read_parquet(path)}").fetchall()
    return int(rows[0][0])


def cells_query(files: Files, only: str | None = None) -> str:
    """SQL for `file_number`, `line`, `fault` and the cells of files.

    With `only`, it has that one column's, as `written`.
    """

    def of_file(values: list[int]) -> str:
        return f"{values}[file_index::bigint + 1]" if len(set(values)) > 1 else str(values[0])

    has_faults = any(file.has_faults for file in files.values())
    fault = f"{'fault' if has_faults else 'null::varchar'} as fault"
    return f"""
        select {of_file(list(files))} as file_number,
            file_row_number + {of_file([file.first_line for file in files.values()])} as line,
            {f"{fault}, {cell(only)} as written" if only else f"* replace ({fault})"}
        from {read_parquet(*(file.path for file in files.values()))}
        where {f"fault is distinct from '{FILLER}'" if has_faults else "true"}"""
