"""A database of its own in which users' queries run. It reaches the sources and nothing else."""

import glob
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import Any, TypeVar

import duckdb

from bycatch import limits
from bycatch.database import Connection, connect, literal, scalar
from bycatch.errors import FeedError
from bycatch.feeds.queries.query import Query
from bycatch.feeds.queries.views import BadCell, Cell, Views, raise_if_of_a_cell
from bycatch.sources.cache import Cache
from bycatch.sources.cells import write_parquet
from bycatch.sources.formats.parquet import read_parquet
from bycatch.sources.notes import Note, first_of
from bycatch.sources.tables.deadline import OverdueError, Watched, overdue
from bycatch.sources.tables.find import Sources
from bycatch.sources.tables.source import TypedSource, read_source

T = TypeVar("T")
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
        yield (sandbox := Sandbox(connection, sources, typed, folder, cache))
    finally:
        if not (sandbox and sandbox.is_busy):  # closing would wait for a query that cannot stop
            connection.close()


class Sandbox:
    def __init__(
        self,
        connection: Connection,
        chosen: Sources,
        sources: Mapping[str, TypedSource],
        folder: Path,
        cache: Cache,
    ) -> None:
        self.connection, self.sources, self.folder, self.cache = connection, sources, folder, cache
        self._unread, self._seconds = chosen.unread, chosen.settings.query_timeout
        self._work: Watched[Any] | None = None
        self._needed: set[Cell] = set()
        self.views = Views(connection, sources)

    @property
    def is_busy(self) -> bool:
        return self._work is not None and self._work.is_running

    def named_by(self, query: Query) -> list[TypedSource]:
        words = {word.replace("_", "") for word in query.words}
        return [typed for name, typed in self.sources.items() if name.replace("_", "") in words]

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
            self.views.define(needed)
            try:
                with self._telling(query):
                    count = write_parquet(self.connection, result, path)
                break
            except BadCell as bad:
                needed.append(bad.cell)
                if len(needed) >= _TRIES:
                    others = (c for c in self.views.bad_columns if c not in needed)
                    needed += [cell for cell in others if cell[0] == bad.cell[0]]
                result = f"""select * from ({rows}) left join (
                    select _file, _line, string_agg(fault, '; ' order by place) as fault
                    from ({self.views.faults(needed)}) group by all
                ) using (_file, _line) order by all"""
        if needed:
            self._check_traced(query, rows, needed, path)
            self._needed.update(needed)
        self.views.define(self.views.bad_columns)
        return count

    def _check_traced(self, query: Query, rows: str, needed: Sequence[Cell], path: Path) -> None:
        self.connection.execute(f"""
            create or replace table "rejected lines" as
            select distinct _file, _line from {read_parquet(path)} where fault is not null""")
        faults = self.views.faults(needed)
        untraced = f'from ({faults}) anti join "rejected lines" using (_file, _line)'
        if not scalar(self.connection, f"select exists ({untraced})"):
            return
        self.views.define((), traced=True)  # the query may leave those lines out for other reasons
        try:
            with self._telling(query):
                write_parquet(self.connection, rows, self.folder / "probe.result.parquet")
        except BadCell as bad:
            raise FeedError(
                bad.file,
                f"{bad.fault}. {query.file} needs it, and gives no row with its _file and _line "
                f"that could be rejected instead. Correct it or, if the line is no data, leave it "
                f"out with `where _line <> {bad.line}`.{self._retyping(bad.cell)}",
                int(bad.line),
            ) from None

    def _retyping(self, cell: Cell) -> str:
        source, column = cell
        if not column or self.sources[source].types[column] == "varchar":
            return ""
        return self.sources[source].retyping(column, "text")

    def notes(self) -> Iterator[Note]:
        """On how the sources were read, and on their bad cells."""
        for typed in self.sources.values():
            yield from typed.notes(self.connection)
        for cell in self.views.bad_columns:
            first = f"""select _file, _line, fault, count(*) over ()
                from ({self.views.faults([cell])}) order by 1, 2 limit 1"""
            for file, line, fault, count in self.connection.execute(first).fetchall():
                detail = f"{file}, line {line}: {fault}{first_of(count)}."
                if cell not in self._needed:
                    yield Note("unused_bad_cells", detail)
                elif hint := self._retyping(cell):
                    yield Note("bad_source_cells", detail + hint)

    @contextmanager
    def _telling(self, query: Query) -> Iterator[None]:
        try:
            yield
        except (duckdb.OutOfMemoryException, duckdb.InterruptException):
            raise
        except duckdb.Error as error:
            raise_if_of_a_cell(error)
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


def _listed(columns: Sequence[str]) -> str:
    more = len(columns) - _COLUMNS_SHOWN
    return ", ".join(columns[:_COLUMNS_SHOWN]) + (f" and {more:,} more" if more > 0 else "")
