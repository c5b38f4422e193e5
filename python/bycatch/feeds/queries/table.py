"""A query's result as a table, so that its rows pass the same checks as a file's.

Its lines are the result's rows, from 1. `origins` leads from them back to the sources' lines.
"""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from bycatch.database import connect, literal, scalar
from bycatch.feeds.queries.notes import doubts
from bycatch.feeds.queries.query import Query
from bycatch.feeds.queries.sandbox import Sandbox
from bycatch.feeds.queries.stored_types import flags_passed_on, in_types_that_work
from bycatch.feeds.queries.trials import Trials
from bycatch.feeds.schema import Feed
from bycatch.sources.cache import file_digest
from bycatch.sources.cells import FileCells, cell
from bycatch.sources.formats.parquet import read_parquet, text_of
from bycatch.sources.formats.table import EXCEL_EPOCH
from bycatch.sources.formats.typed import TypedTable
from bycatch.sources.formats.workbook import WorkbookTable
from bycatch.sources.headers import Header, Row, match_header
from bycatch.sources.layout import Layout

_ORIGIN = ("_file", "_line")
_ROWS_SAMPLED = 1000


def _as_asked(layout: Layout, query: Query) -> Layout:
    """A column that is read only when asked for, if `*` alone gives it, can only stand in."""
    rivals = {column.or_else: column.name for column in layout.columns}
    columns = tuple(
        replace(c, only_when_asked=False, unless=None if query.selects(c.name) else rivals[c.name])
        if c.only_when_asked and c.name not in layout.renamed
        else c
        for c in layout.columns
    )
    return replace(layout, columns=columns, is_query=True)


def run_query(path: Path, name: str, feed: Feed, sandbox: Sandbox) -> "QueryTable":
    query = Query.read(path, name)
    return in_types_that_work(query, sandbox, lambda: QueryTable(path, query, feed, sandbox))


class QueryTable(TypedTable):
    def __init__(self, path: Path, query: Query, feed: Feed, sandbox: Sandbox) -> None:
        self._query, self._columns = sandbox.limited(query, lambda: sandbox.describe(query))
        query = self._query
        super().__init__(path, query.file, _as_asked(feed, query))
        types = [kind for _, kind in self._columns]
        self._flags = sandbox.limited(query, lambda: flags_passed_on(query, sandbox, types))
        sources = [typed for key, typed in sandbox.sources.items() if key in query.words]
        self._tables = [file.table for typed in sources for file in typed.files.values()]
        epochs = {t.epoch for t in self._tables if isinstance(t, WorkbookTable)} or {EXCEL_EPOCH}
        self.epoch = epochs.pop() if len(epochs) == 1 else None
        self.unpivoted = [n for typed in sources for n in typed.types if "unpivot" in query.words]

        result = sandbox.folder / f"{feed.name}.result.parquet"
        # Sorted where DuckDB's own order could differ from one run to the next.
        order = " order by all" * (query.may_reorder or len(sources) > 1)
        sql = self._as_feed(query.select) + order
        rows = sandbox.limited(query, lambda: sandbox.run(query, sql, result))
        faults = scalar(sandbox.connection, f"select count(fault) from {read_parquet(result)}")
        self._result = result, rows, faults > 0, file_digest(result)
        given = {name: self._columns[at] for name, at in self.header.positions.items()}
        trials = Trials(sandbox, query, sources, feed, given, self._as_feed, self.cells)
        self.notes += sandbox.limited(query, lambda: list(doubts(trials)))

    @property
    def cells(self) -> FileCells:
        """Not kept, since a cycle would put off the removal of the sources' temporary files."""
        return FileCells(self, *self._result)

    def read_header(self) -> Header:
        return match_header(
            self.layout, 0, ["" if name in _ORIGIN else name for name, _ in self._columns]
        )

    def _as_feed(self, select: str) -> str:
        names = [name for name, _ in self._columns]
        file, line = (f"#{names.index(n) + 1}" if n in names else "null" for n in _ORIGIN)
        if file == "null" and len(self._tables) == 1:
            file = literal(self._tables[0].name)
        cells = "".join(
            f", {self._text(at)} as {cell(name)}" for name, at in self.header.positions.items()
        ).replace("\n", " ")
        origin = f"{file}::varchar as _file, try_cast({line} as bigint) as _line"
        return f"select {origin}{cells} from ({select}\n)"

    def _text(self, at: int) -> str:
        if at in self._flags:
            return f"case #{at + 1} when true then 'True' when false then 'False' end"
        return text_of(f"#{at + 1}", self._columns[at][1], at in self._numeric)

    def lines(self) -> Iterator[Row]:
        """Only the first, which is enough to tell what its columns hold."""
        found = {at: cell(name) for name, at in self.header.positions.items()}
        cells = (f"coalesce({found.get(at, 'null')}, '')" for at in range(len(self._columns)))
        rows = f"select [{', '.join(cells)}] from {read_parquet(self.cells.path)}"
        with connect() as connection:
            sample = connection.execute(f"{rows} limit {_ROWS_SAMPLED}").fetchall()
        return ((line, cells) for line, (cells,) in enumerate(sample, start=1))

    def origins(self, file_number: int) -> str:
        """SQL for each row's place in a source, if the query gives that, and its cells as text."""
        cells = ", ".join(f"coalesce({cell(name)}, '')" for name in self.header.positions)
        return rf"""
            select {file_number} as file_number, file_row_number + 1 as line,
                if(_line is null, null, _file) as origin_file,
                if(_file is null, null, _line) as origin_line,
                regexp_replace(concat_ws(',', {cells}), '(\.\d+)e0\b', '\1', 'g') as row_text
            from {read_parquet(self.cells.path)}"""
