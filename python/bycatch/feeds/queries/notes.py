"""Signs in a query's result that it has lost, doubled or respelt what its sources have."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from bycatch.database import Connection, literal
from bycatch.feeds.indices.feeds import USUAL_NAMES
from bycatch.feeds.queries.lost_rows import lost_in_joins
from bycatch.feeds.queries.query import Query
from bycatch.feeds.queries.repeated_keys import multiplied_in_joins
from bycatch.feeds.queries.source_notes import outlying_values, repeated_files, subtotals
from bycatch.feeds.queries.tree import Tree
from bycatch.feeds.queries.trials import Trials
from bycatch.feeds.schema import Feed
from bycatch.sources.cells import FileCells, cell
from bycatch.sources.formats.parquet import read_parquet
from bycatch.sources.headers import Header
from bycatch.sources.infer import too_long
from bycatch.sources.layout import Layout
from bycatch.sources.notes import Note, first_of
from bycatch.sources.source import TypedSource

_CATCH_KEY = ("trip_id", "set_number", "species", "disposition")
# The columns that show which of two joined tables a feed is about, most telling first.
_SUBJECTS = {
    "logbook": ("trip_id",),
    "observer_sets": ("set_number", "set_date", "trip_id"),
    "observer_catch": ("weight", "count"),
    "observer_lengths": ("length",),
    "annual_effort": ("effort",),
    "post_release_mortality": ("rate",),
    "reported_discards": ("dead_discards",),
}
_POSITIONS = (*USUAL_NAMES["latitude"], *USUAL_NAMES["longitude"])  # which an index reads as text
_MAKING_ROWS = {"unpivot", "unnest", "union", "range", "generate_series"}


@dataclass(frozen=True)
class QueryResult:
    trials: Trials
    sources: Sequence[TypedSource]  # those that it names
    layout: Layout
    header: Header
    columns: Sequence[tuple[str, str]]  # the name and type of each
    cells: FileCells

    @property
    def connection(self) -> Connection:
        return self.trials.sandbox.connection

    @property
    def query(self) -> Query:
        return self.trials.query

    def notes(self) -> Iterator[Note]:
        for source in self.sources:
            yield from self._absent_columns(source)
            yield from self._codes_as_numbers(source)
            # `columns(...)` may stand for any.
            used = source.types if "columns" in self.query.words else self._used(source)
            yield from outlying_values(self.trials, source, used)
            yield from subtotals(self.trials, source, used)
        yield from (repeated := list(repeated_files(self.trials, self.sources)))
        subjects = _SUBJECTS.get(self.layout.name, ())
        found = (at for name in subjects if (at := self.header.positions.get(name)) is not None)
        yield from lost_in_joins(self.trials, [self.header.cells[at] for at in found])
        given = {name: self.header.cells[at].lower() for name, at in self.header.positions.items()}
        amounts = {name: given[name] for name in self.trials.amounts}
        multiplied = (
            [] if repeated else list(multiplied_in_joins(self.trials, amounts, given.values()))
        )
        yield from multiplied
        # In the other feeds a row has a key, and the models see one that comes twice.
        if self.layout.name == "observer_catch":
            yield from () if multiplied else self._multiplied_catch()
            for source in () if repeated else self.sources:
                yield from self._resent_catch(source)
        yield from self._unpivoted_away()

    def _unpivoted_away(self) -> Iterator[Note]:
        """Empty cells, in lines without a bad cell, unless the query says `exclude nulls`."""
        words = self.query.words
        if "unpivot" in words and ("exclude", "nulls") not in pairwise(words):
            with self.trials.sandbox.views.tolerant(without_bad_lines=True):
                lost = Tree(self.connection, self.query.select).cells_unpivoted_away()
            if lost:
                yield Note(
                    "empty_cells_unpivoted",
                    f"{self.query.file}: unpivot drops {lost:,} empty cells, which then count as "
                    "no catch.",
                )

    def _absent_columns(self, source: TypedSource) -> Iterator[Note]:
        """Those that the query names or passes on, and only some of a source's files have."""
        for table, _, _ in source.files.values():
            if absent := [n for n in self._used(source) if n not in table.header.positions]:
                yield Note(
                    "absent_columns",
                    f"{table.name} has no {', '.join(absent)}, which {self.query.file} reads as "
                    "empty. Other files of that source have it.",
                )

    def _used(self, source: TypedSource) -> list[str]:
        passed_on = (self.header.cells[at] for at in self.header.positions.values())
        used = {*self.query.words, *passed_on}
        return [name for name in source.types if name in used]

    def _codes_as_numbers(self, source: TypedSource) -> Iterator[Note]:
        """As numbers, the areas 27.1 and 27.10 are one."""
        codes = [
            column.name
            for column in self.layout.columns
            if column.kind in ("text", "serial")
            and column.name not in _POSITIONS
            and (at := self.header.positions.get(column.name)) is not None
            and self.columns[at][1] == "DOUBLE"
        ]
        numbers = [name for name in self._used(source) if source.types[name] == "double"]
        for code, name in product(codes, numbers):
            is_given = f"""try_cast(replace(cell, ',', '.') as double)
                in (select try_cast({cell(code)} as double) {self._rows})"""
            ends_in_zero = r"regexp_full_match(cell, '\d+[.,]\d*[1-9]0+')"
            if isinstance(self.layout, Feed) and self.layout.prefix:
                # An index looks nothing up, so only two levels that become one do harm.
                ends_in_zero += " and rtrim(cell, '0') in (select cell from written_cells)"
            for loss, test in (("its last zero", ends_in_zero), ("digits", too_long("cell"))):
                if found := source.first_cell(self.connection, name, f"{test} and {is_given}"):
                    detail = f"{found} loses {loss} as the {code} of {self.query.file}."
                    yield Note("codes_read_as_numbers", detail + source.retyping(name, "text"))

    def _multiplied_catch(self) -> Iterator[Note]:
        """Joins that each find one row cannot give more rows than the longest table has."""
        most = max((source.row_count for source in self.sources), default=0)
        words = set(self.query.words)
        if "join" not in words or words & _MAKING_ROWS or self.cells.rows <= most:
            return
        ((copies, place),) = self.connection.execute(f"""
            select sum(copies - 1), min_by(_file || ', line ' || _line, (_file, _line))
            from (select *, count(*) as copies {self._rows} group by all having copies > 1)
        """).fetchall()
        if copies:
            yield Note(
                "query_rows_repeated",
                f"{self.query.file} gives {self.cells.rows:,} rows from tables of at most "
                f"{most:,}, with copies of {place or 'some'}. Look for a key that repeats in a "
                "joined table.",
            )

    def _resent_catch(self, source: TypedSource) -> Iterator[Note]:
        if len(source.files) < 2 or source.source.options.files == "add":
            return
        key = ", ".join(cell(name) for name in _CATCH_KEY if name in self.header.positions)
        files = ", ".join(map(literal, source.source.files))
        repeats = self.connection.execute(f"""
            select {cell("trip_id")} as trip, min(_file), max(_file), count(distinct trip) over ()
            {self._rows} where _file in ({files})
            group by {key} having min(_file) < max(_file) order by all limit 1
        """).fetchall()
        for trip, first, second, trips in repeats:
            yield Note(
                "query_rows_repeated",
                f"{first} and {second} both have catch of the same set and species in trip {trip}"
                f"{first_of(trips, 'trips')}. If it was sent again, keep its last copy: see "
                "docs/sources.md. If the files add up, set "
                f"`feeds: {{{source.source.name}: {{files: add}}}}` in bycatch.yml.",
            )

    @property
    def _rows(self) -> str:
        return f"from {read_parquet(self.cells.path)}"
