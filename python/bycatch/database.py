"""DuckDB connections with the project's options, and safe ways to put names and values in SQL."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from math import nan
from pathlib import Path
from typing import Any

import duckdb

from bycatch.errors import BycatchError
from bycatch.workspace import Workspace

Connection = duckdb.DuckDBPyConnection

OPTIONS: Mapping[str, Any] = {
    "storage_compatibility_version": "v1.0.0",  # so that DuckDB 1.1 clients open the file
    "autoinstall_known_extensions": False,
    "max_vacuum_tasks": 0,  # tables are written once; repacking them would write each twice
    "fsync_mode": "none",  # only builds are written, and a build is synced before it is published
    "enable_external_file_cache": False,  # files are read once
}


def connect(path: Path | None = None, read_only: bool = False, **options: Any) -> Connection:
    """Open a database file, or a database in memory."""
    connection = duckdb.connect(path or ":memory:", read_only, config={**OPTIONS, **options})
    connection.execute("set TimeZone = 'UTC'")
    # A notebook without ipywidgets has no bar, and refuses even to turn it off.
    with suppress(duckdb.InvalidInputException):
        connection.execute("set enable_progress_bar = false")
    return connection


def read_afresh(path: Path, **options: Any) -> Connection:
    """The file that has this name now, read-only.

    While a process holds any connection to a path, `duckdb.connect` gives it that same database
    again, even after a refresh has replaced the file. Attaching always opens the file.
    """
    spill = path.with_name(f"{path.name}.{os.urandom(4).hex()}.tmp")
    connection = connect(**{"temp_directory": str(spill)} | options)
    try:
        connection.execute(f"attach {literal(str(path))} as warehouse (read_only, type duckdb)")
        connection.execute("use warehouse; detach memory")
    except BaseException:
        connection.close()
        raise
    return connection


def open_warehouse(workspace: Workspace, other_files: bool = False, **options: Any) -> Connection:
    """The published warehouse, read-only. Its queries can reach `other_files` only if so asked."""
    if not workspace.warehouse.exists():
        raise BycatchError(f"{workspace.root} has no warehouse yet. Run `bycatch refresh`.")
    if workspace.frozen_as:  # nothing may spill into its folder
        options.setdefault("temp_directory", str(workspace.root / f"{os.urandom(4).hex()}.tmp"))
    try:
        connection = read_afresh(workspace.warehouse, **options)
    except duckdb.Error as error:
        cause = "another program has it open for writing" if is_locked(error) else error
        if "replaying WAL" in str(error):
            cause = "the .wal file beside it does not fit it. `bycatch refresh` sets that aside"
        raise BycatchError(f"Cannot open {workspace.warehouse}: {cause}.") from None
    if not other_files:
        connection.execute("set enable_external_access = false")
    return connection


def is_locked(error: duckdb.Error) -> bool:
    """Whether opening a file failed because another connection holds it."""
    signs = ("set lock on file", "file handle conflict", "already open")
    signs_on_windows = ("used by another process", "Sharing violation")
    return any(sign in str(error) for sign in (*signs, *signs_on_windows))


def identifier(*parts: str) -> str:
    return ".".join('"' + part.replace('"', '""') + '"' for part in parts)


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


def scalar(connection: Connection, sql: str, parameters: object = None) -> Any:
    """The one value that a query returns."""
    ((value,),) = connection.execute(sql, parameters).fetchall()
    return value


def records(connection: Connection, sql: str, parameters: object = None) -> list[dict[str, Any]]:
    """A query's rows, each by column name."""
    result = connection.execute(sql, parameters)
    names = [column[0] for column in result.description]
    return [dict(zip(names, row, strict=True)) for row in result.fetchall()]


def arrays(relation: duckdb.DuckDBPyRelation) -> dict[str, Any]:
    """A relation's columns as NumPy arrays, in which a number that is NULL is NaN."""
    columns: dict[str, Any] = relation.fetchnumpy()  # importing pandas would cost a quarter second
    for name, column in columns.items():
        if hasattr(column, "mask"):
            columns[name] = column.astype(object if column.dtype == object else float).filled(nan)
    return columns


def insert_rows(connection: Connection, table: str, rows: Iterable[Sequence[object]]) -> None:
    """Append rows in bulk. Values travel as text, which the table's own types then read."""
    if columns := list(zip(*rows, strict=True)):
        import numpy as np

        texts = ([None if value is None else str(value) for value in column] for column in columns)
        connection.register("new_rows", {f"c{n}": np.array(t, object) for n, t in enumerate(texts)})
        connection.execute(f"insert into {table} from new_rows")
        connection.unregister("new_rows")
