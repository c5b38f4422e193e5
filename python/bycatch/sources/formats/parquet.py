"""Parquet files. Lines count as in a CSV export: the header is line 1."""

import glob
from collections.abc import Collection, Iterator
from pathlib import Path

from bycatch.database import connect, literal, scalar
from bycatch.errors import FeedError
from bycatch.sources.formats.batches import FILLER, ROW_GROUP, Batch
from bycatch.sources.formats.table import as_csv
from bycatch.sources.formats.typed import TypedTable, unmarked
from bycatch.sources.headers import Header, Row, match_header

_BATCH = 10_000


def read_parquet(*paths: Path) -> str:
    names = ", ".join(literal(glob.escape(str(path))) for path in paths)
    by_name = len(paths) > 1
    return f"read_parquet([{names}], union_by_name = {by_name}, hive_partitioning = false)"


def text_of(value: str, sql_type: str, marked: bool) -> str:
    """SQL that does what `typed.as_text` does."""
    text = f"({value}::varchar)"
    if not sql_type.startswith(("DOUBLE", "FLOAT", "DECIMAL")):
        return text
    if sql_type.startswith("DECIMAL"):
        text = rf"regexp_replace({text}, '(\.\d+?)0+$', '\1')"
    suffix = (
        f"if(contains({text}, '.') and not contains({text}, 'e'), 'e0', '')" if marked else "''"
    )
    return f"if(ends_with({text}, '.0'), {text}[:-3], {text} || {suffix})"


class ParquetTable(TypedTable):
    def read_header(self) -> Header:
        with self._reading("Parquet"), connect() as connection:
            described = connection.execute(f"describe from {read_parquet(self.path)}").fetchall()
            self._types = [kind for _, kind, *_ in described]
            self._rows = scalar(connection, f"select count(*) from {read_parquet(self.path)}")
        own = ("BOOLEAN", "INTERVAL")
        self.own_types = {at: kind.lower() for at, kind in enumerate(self._types) if kind in own}
        return match_header(self.layout, 1, [name for name, *_ in described])

    def _cells(self, where: str = "true") -> str:
        names = [f"v{position}" for position in range(len(self._types))]
        cells = ", ".join(
            f"{text_of(name, kind, position in self._numeric)} as c{position}"
            for position, (name, kind) in enumerate(zip(names, self._types, strict=True))
        )
        rows = f"{read_parquet(self.path)} as cells ({', '.join(names)})"
        return f"select file_row_number + 2 as line, {cells} from {rows} where {where}"

    def lines(self, where: str = "true") -> Iterator[Row]:
        with self._reading("Parquet"), connect() as connection:
            result = connection.execute(self._cells(where))
            while batch := result.fetchmany(_BATCH):
                yield from ((line, [cell or "" for cell in cells]) for line, *cells in batch)

    def batches(self) -> Iterator[Batch]:
        import pyarrow as pa

        filled = ", ".join(f"nullif(trim(c{position}), '')" for position in range(len(self._types)))
        fault = f"if(coalesce({filled}) is null, '{FILLER}', null)"
        cells = "".join(f", c{position}" for position in self.header.positions.values())
        read = 0
        with self._reading("Parquet"), connect() as connection:
            rows = connection.sql(f"select {fault}{cells} from ({self._cells()})")
            for batch in rows.to_arrow_reader(ROW_GROUP):
                read += len(batch)
                yield pa.table(batch)
        if read != self._rows:
            raise FeedError(self.name, f"it has {self._rows:,} rows, but {read:,} could be read.")

    def as_written(self, lines: Collection[int]) -> dict[int, str]:
        rows = self.lines(f"file_row_number + 2 in {list(map(int, lines))}")
        return {line: unmarked(as_csv(cells)) for line, cells in rows}
