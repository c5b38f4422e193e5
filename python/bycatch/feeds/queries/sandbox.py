"""A database of its own in which users' queries run. It has the sources, and reaches nothing else.

A source's bad cell must not reach a feed as NULL in silence, yet must not matter to a query that
has no use for it. So at first it raises an error, and DuckDB shows which ones a query needs.
"""

import glob
import shutil
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeVar

import duckdb

from bycatch import limits
from bycatch.database import Connection, connect, identifier, literal, scalar
from bycatch.errors import BycatchError, FeedError
from bycatch.feeds.queries.query import Query
from bycatch.sources import sql
from bycatch.sources.cache import Cache
from bycatch.sources.cells import write_parquet
from bycatch.sources.chosen import Sources
from bycatch.sources.deadline import OverdueError, Watched, overdue
from bycatch.sources.formats.parquet import read_parquet
from bycatch.sources.notes import Note
from bycatch.sources.source import TypedSource, read_source

T = TypeVar("T")
Cell = tuple[str, str]  # a source and its column, which is "" for a row of the wrong shape
_MARK = "\x1f"
_TRIES = 8  # after which the query is taken to need all the bad columns of a source
_COLUMNS_SHOWN = 60
_CAUSES_SHOWN = 5
_RUNAWAY = "Look for a join that lacks a key, or a recursion that has no end."


@contextmanager
def open_sandbox(
    sources: Sources,
    folder: Path,
    memory_limit: str,
    progress: Callable[[str], None],
    cache: Cache | None = None,
    hashes: Mapping[str, str] | None = None,
) -> Iterator["Sandbox"]:
    """Read the sources. Their cells, and the queries' results, are written to `folder`."""
    folder.mkdir(exist_ok=True)
    cache, sandbox = cache or Cache(), None
    connection = connect(
        memory_limit=memory_limit,
        temp_directory=str(folder / "spill"),
        python_enable_replacements=False,
    )
    try:
        typed, hashes = {}, {**(hashes or {}), **sources.ordered_hashes}
        for source in sources.read:
            progress(f"Loading {source.label}")
            typed[source.name] = read_source(connection, source, folder, cache, hashes)
        connection.execute(f"""
            set TimeZone = {literal(sources.settings.time_zone or "UTC")};
            set allowed_directories = [{literal(str(folder))}, {literal(glob.escape(str(folder)))}];
            set autoload_known_extensions = false;
            set enable_external_access = false;
            set lock_configuration = true""")
        seconds = sources.settings.query_timeout
        yield (sandbox := Sandbox(connection, typed, sources.unread, folder, cache, seconds))
    finally:
        if not (sandbox and sandbox.is_busy):  # closing would wait for a query that cannot stop
            connection.close()


class Sandbox:
    def __init__(
        self,
        connection: Connection,
        sources: Mapping[str, TypedSource],
        unread: Callable[[], Iterator[tuple[str, list[str]]]],
        folder: Path,
        cache: Cache,
        seconds: float,
    ) -> None:
        self.connection, self.sources, self.folder, self.cache = connection, sources, folder, cache
        self._unread, self._seconds = unread, seconds
        self._work: Watched[Any] | None = None
        self._views: dict[str, str] = {}
        self._needed: set[Cell] = set()
        self._as_text_kinds: Collection[str] = ()
        self._define(self._bad_columns)

    @property
    def is_busy(self) -> bool:
        return self._work is not None and self._work.is_running

    def named_by(self, query: Query) -> list[TypedSource]:
        words = {word.replace("_", "") for word in query.words}
        return [typed for name, typed in self.sources.items() if name.replace("_", "") in words]

    @contextmanager
    def as_text(self, kinds: Collection[str]) -> Iterator[None]:
        """For a while the sources' columns of these stored types are text."""
        before, self._as_text_kinds = self._as_text_kinds, kinds
        self._define(self._bad_columns)
        try:
            yield
        finally:
            self._as_text_kinds = before  # a query that was stopped may still hold the database
        self._define(self._bad_columns)

    def limited(self, query: Query, work: Callable[[], T]) -> T:
        """Do work that runs a query, within its limits of time and disk."""
        cells = sum(source.row_count * len(source.types) for source in self.sources.values())
        room, before = limits.query_disk(cells, shutil.disk_usage(self.folder).free), self._bytes()

        def check_disk() -> None:
            if self._bytes() - before > room:
                raise FeedError(
                    query.file,
                    f"the query wrote more than its limit of {room / 1e9:.3g} GB to disk. "
                    f"{_RUNAWAY} If it is right, raise memory_limit, or free some disk.",
                )

        self._work = watched = Watched(work, self.connection.interrupt)
        try:
            return watched.result(self._seconds, check_disk)
        except OverdueError:
            cause = f"{overdue(self._seconds)} {_RUNAWAY} If it is right, raise the limit."
            raise FeedError(query.file, cause) from None

    def _bytes(self) -> int:
        total = 0
        for path in chain(self.folder.glob("spill/*"), self.folder.glob("*.result.parquet")):
            with suppress(OSError):  # a spill's files come and go
                total += path.stat().st_size
        return total

    def describe(self, query: Query) -> tuple[Query, list[tuple[str, str]]]:
        """The query in the sources' own names, and the name and type of each of its columns."""
        query.check(self.connection)
        try:
            described = self.connection.execute(f"describe {query.select}\n").fetchall()
        except duckdb.Error as error:
            if isinstance(error, duckdb.ProgrammingError):
                query = query.respelt(self._names_as_written(query))
            with self._telling(query):
                described = self.connection.execute(f"describe {query.select}\n").fetchall()
        return query, [(name, kind) for name, kind, *_ in described]

    def _names_as_written(self, query: Query) -> dict[str, str]:
        named = {typed.source.name: typed for typed in self.named_by(query)}
        tables = {
            w: name
            for name in named
            for w in query.words
            if w.replace("_", "") == name.replace("_", "")
        }
        headers = {h: name for source in named.values() for h, name in source.headers.items()}
        return {
            word: name for word, name in tables.items() if word not in headers.values()
        } | headers

    def run(self, query: Query, rows: str, path: Path) -> int:
        """Write `rows`, which select `_file` and `_line` from the query, and a `fault` for each.

        The rows that come from a line with a bad cell have that fault. If none does, nothing can
        tell what the cell has spoiled, so this stops.
        """
        needed: list[Cell] = []
        result = f"select *, null::varchar as fault from ({rows})"
        while True:
            self._define(needed)
            try:
                with self._telling(query):
                    count = write_parquet(self.connection, result, path)
                break
            except _BadCell as bad:
                needed.append(bad.cell)
                if len(needed) >= _TRIES:
                    needed += [
                        c for c in self._bad_columns if c[0] == bad.cell[0] and c not in needed
                    ]
                result = f"""select * from ({rows}) left join (
                    select _file, _line, string_agg(fault, '; ' order by place) as fault
                    from ({self._faults(needed)}) group by all
                ) using (_file, _line) order by all"""
        if needed:
            self._check_traced(query, rows, needed, path)
            self._needed.update(needed)
        self._define(self._bad_columns)
        return count

    def _check_traced(self, query: Query, rows: str, needed: Sequence[Cell], path: Path) -> None:
        self.connection.execute(f"""
            create or replace table "rejected lines" as
            select distinct _file, _line from {read_parquet(path)} where fault is not null""")
        untraced = f'from ({self._faults(needed)}) anti join "rejected lines" using (_file, _line)'
        if not scalar(self.connection, f"select exists ({untraced})"):
            return
        self._define((), traced=True)  # the query may leave those lines out for other reasons
        try:
            with self._telling(query):
                write_parquet(self.connection, rows, self.folder / "probe.result.parquet")
        except _BadCell as bad:
            raise FeedError(
                bad.file,
                f"{bad.fault}. {query.file} needs it, and gives no row with its _file and _line "
                f"that could be rejected instead. Correct it or, if the line is no data, leave it "
                f"out with `where _line <> {bad.line}`.{self._as_text(bad.cell)}",
                int(bad.line),
            ) from None

    def _as_text(self, cell: Cell) -> str:
        source, column = cell
        if not column or self.sources[source].types[column] == "varchar":
            return ""
        return self.sources[source].retyping(column, "text")

    @contextmanager
    def tolerant(
        self, edits: Mapping[str, str] | None = None, without_bad_lines: bool = False
    ) -> Iterator[None]:
        """For a while every bad cell is NULL, and each edited source is a select from `{}`."""
        bad = self._bad_columns
        self._define(bad, without_bad_lines=without_bad_lines, edits=edits)
        try:
            yield
        finally:
            self._define(bad)

    def notes(self) -> Iterator[Note]:
        """On how the sources were read, and on their bad cells."""
        for typed in self.sources.values():
            yield from typed.notes(self.connection)
        for cell in self._bad_columns:
            first = f"select _file, _line, fault, count(*) over () from ({self._faults([cell])})"
            for file, line, fault, count in self.connection.execute(
                f"{first} order by 1, 2 limit 1"
            ).fetchall():
                others = f" (the first of {count:,})" if count > 1 else ""
                detail = f"{file}, line {line}: {fault}{others}."
                if cell not in self._needed:
                    yield Note("unused_bad_cells", detail)
                elif hint := self._as_text(cell):
                    yield Note("bad_source_cells", detail + hint)

    @property
    def _bad_columns(self) -> list[Cell]:
        return [(name, column) for name in self.sources for column in self._faults_of(name)]

    def _faults_of(self, name: str) -> dict[str, str]:
        typed = self.sources[name]
        faults = {
            column: f"if(cells.fault is null, {sql.joined(own)}, null)"
            for column, own in typed.rows.faults.items()
            if own
        }
        is_ragged = any(file.cells.has_faults for file in typed.files.values())
        return {"": "cells.fault"} | faults if is_ragged else faults

    def _file(self, name: str) -> str:
        names = [literal(file.table.name) for file in self.sources[name].files.values()]
        return f"[{', '.join(names)}][file_number + 1]" if len(names) > 1 else names[0]

    def _faults(self, cells: Sequence[Cell]) -> str:
        each = " union all ".join(
            f"""select {self._file(name)} as _file, line as _line, {place} as place,
                {self._faults_of(name)[column]} as fault from {self.sources[name].rows.tables}"""
            for place, (name, column) in enumerate(cells)
        )
        return f"from ({each}) where fault is not null"

    def _define(
        self,
        tolerated: Sequence[Cell],
        traced: bool = False,
        without_bad_lines: bool = False,
        edits: Mapping[str, str] | None = None,
    ) -> None:
        """A view of each source, in which a bad cell is NULL if tolerated and else an error."""
        for name, typed in self.sources.items():
            values = {column: typed.rows.values.get(column, "null") for column in typed.types}
            for column, text in typed.stored_as_text.items():
                if typed.types[column] in self._as_text_kinds:
                    values[column] = text
            for column, message in typed.unsettled.items():
                values[column] = f"error({literal(_MARK + message)})::{typed.types[column]}"
            values[""], tables = "true", typed.rows.tables
            if traced:
                tables += (
                    f' left join "rejected lines" on (_file, _line) = ({self._file(name)}, line)'
                )
            for column, fault in self._faults_of(name).items():
                if (name, column) not in tolerated:
                    is_bad = f"{fault} is not null" + " and _line is null" * traced
                    about = f"'', {literal(name)}, {literal(column)}, {self._file(name)}, line"
                    error = f"error(concat_ws('{_MARK}', {about}, {fault}))"
                    values[column] = f"case when {is_bad} then {error} else {values[column]} end"
            faults = self._faults_of(name).values() if without_bad_lines else ()
            where = " and ".join([values.pop(""), *(f"{fault} is null" for fault in faults)])
            columns = "".join(f"{value} as {identifier(c)}, " for c, value in values.items())
            origin = f"{self._file(name)} as _file, line as _line"
            rows = f"select {columns}{origin} from {tables} where {where}"
            before, _, after = (edits or {}).get(name, "from {}").partition("from {}")
            view = f"{before} from ({rows}) {after}"
            if self._views.get(name) != view:
                self.connection.execute(f"create or replace view {identifier(name)} as {view}")
                self._views[name] = view

    @contextmanager
    def _telling(self, query: Query) -> Iterator[None]:
        try:
            yield
        except (duckdb.OutOfMemoryException, duckdb.InterruptException):
            raise
        except duckdb.Error as error:
            _, *about = str(error).partition("\n\nLINE ")[0].split(_MARK, 5)
            if len(about) == 5:
                raise _BadCell(*about) from None
            if about:
                raise BycatchError(about[0]) from None
            is_naming = isinstance(error, duckdb.ProgrammingError | duckdb.PermissionException)
            about_tables = self._tables() if is_naming else ""
            if "VARCHAR" in str(error) or isinstance(error, duckdb.ConversionException):
                about_tables += self._text_columns(query)
            raise query.mistake(error, about_tables) from None

    def _text_columns(self, query: Query) -> str:
        """Why those that the query may have taken for numbers or dates are text."""
        causes = (
            typed.why_text(self.connection, column)
            for name, typed in self.sources.items()
            for column in typed.as_text
            if name in query.words and {column, "columns"}.intersection(query.words)
        )
        return "".join(f"\n{cause}" for cause in islice(filter(None, causes), _CAUSES_SHOWN))

    def _tables(self) -> str:
        lines = [
            f"{name}: {_listed([f'{c} ({kind})' for c, kind in typed.types.items()])}"
            for name, typed in self.sources.items()
        ]
        lines += [f"{name}: {_listed(columns) or '...'}" for name, columns in self._unread()]
        if not lines:
            return " There are no sources: put files in sources/."
        return "\nThe tables, each with _file and _line too:" + "".join(f"\n  {t}" for t in lines)


class _BadCell(Exception):
    def __init__(self, source: str, column: str, file: str, line: str, fault: str) -> None:
        self.cell, self.file, self.line, self.fault = (source, column), file, line, fault


def _listed(columns: Sequence[str]) -> str:
    more = len(columns) - _COLUMNS_SHOWN
    return ", ".join(columns[:_COLUMNS_SHOWN]) + (f" and {more:,} more" if more > 0 else "")
