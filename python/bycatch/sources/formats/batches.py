"""Cells in bulk: Arrow tables of text, in which an empty cell is NULL.

Arrow is imported only where it is used, since a refresh with nothing to do should not wait for it.
"""

from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

if TYPE_CHECKING:
    import pyarrow as pa

Batch: TypeAlias = "pa.Table"

FILLER = "filler"  # the fault of a line that is no row, such as a blank one
ROW_GROUP = 122_880  # DuckDB's own size
ROWS_HELD = 5_000  # as Python's lists


def as_batch(rows: Sequence[Sequence[str]], names: Sequence[str]) -> Batch:
    import pyarrow as pa

    columns = zip(*rows, strict=True) if rows else [()] * len(names)
    return pa.table([pa.array(list(map(_stored, cells)), pa.string()) for cells in columns], names)


def _stored(cell: str) -> str | bytes | None:
    if "\r" in cell:
        cell = cell.replace("\r\n", "\n").replace("\r", "\n")
    return (cell if cell.isascii() else cell.encode(errors="replace")) or None


def as_batches(
    rows: Iterable[Sequence[str]], names: Sequence[str], size: int = ROWS_HELD
) -> Iterator[Batch]:
    rows = iter(rows)
    while some := list(islice(rows, size)):
        yield as_batch(some, names)


def write_batches(batches: Iterable[Batch], names: Sequence[str], path: Path) -> int:
    """Write a Parquet file with these names for the columns, and count its rows.

    One thread writes a row group while the caller's makes the next.
    """
    import pyarrow as pa
    import pyarrow.parquet as pq

    schema = pa.schema([(name, pa.string()) for name in names])
    rows, writing = 0, None
    with (
        path.open("wb") as file,
        pq.ParquetWriter(file, schema, store_schema=False, write_statistics=False) as writer,
        ThreadPoolExecutor(1) as thread,
    ):
        for group in _row_groups(batches):
            _finish(writing)
            writing = thread.submit(writer.write_table, group.rename_columns(names))
            rows += len(group)
        _finish(writing)
    pa.default_memory_pool().release_unused()
    return rows


def _finish(writing: Future[None] | None) -> None:
    if writing:
        writing.result()


def _row_groups(batches: Iterable[Batch]) -> Iterator[Batch]:
    import pyarrow as pa

    held, rows, size = [], 0, 0
    for batch in batches:
        held.append(batch)
        rows, size = rows + len(batch), size + batch.get_total_buffer_size()
        if rows >= ROW_GROUP or size > 50e6:
            yield pa.concat_tables(held)
            held, rows, size = [], 0, 0
    if rows:
        yield pa.concat_tables(held)
