"""The sources as a query sees them.

A source's bad cell must not reach a feed as NULL in silence, yet must not matter to a query that
has no use for it. So at first it raises an error, and DuckDB shows which ones a query needs.
Before and after that run, every bad cell is NULL.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

import duckdb

from bycatch.database import Connection, identifier, literal
from bycatch.errors import BycatchError
from bycatch.sources.tables.source import TypedSource

Cell = tuple[str, str]  # a source and its column, which is "" for a row of the wrong shape
_MARK = "\x1f"


class BadCell(Exception):
    def __init__(self, source: str, column: str, file: str, line: str, fault: str) -> None:
        self.cell, self.file, self.line, self.fault = (source, column), file, line, fault


def raise_if_of_a_cell(error: duckdb.Error) -> None:
    """If it was a view that raised this, at a bad cell or a column that needs a setting."""
    _, *about = str(error).partition("\n\nLINE ")[0].split(_MARK, 5)
    if len(about) == 5:
        raise BadCell(*about) from None
    if about:
        raise BycatchError(about[0]) from None


class Views:
    def __init__(self, connection: Connection, sources: Mapping[str, TypedSource]) -> None:
        self._connection, self._sources = connection, sources
        self._defined: dict[str, str] = {}
        self._as_text_kinds: Collection[str] = ()
        self.bad_columns = [(name, c) for name, typed in sources.items() for c in typed.faults]
        self.define(self.bad_columns)

    @contextmanager
    def as_text(self, kinds: Collection[str]) -> Iterator[None]:
        """For a while the sources' columns of these stored types are text."""
        before, self._as_text_kinds = self._as_text_kinds, kinds
        self.define(self.bad_columns)
        try:
            yield
        finally:
            self._as_text_kinds = before  # a query that was stopped may still hold the database
        self.define(self.bad_columns)

    @contextmanager
    def edited(self, edits: Mapping[str, str], without_bad_lines: bool = False) -> Iterator[None]:
        """For a while each edited source is a select from `{}`."""
        self.define(self.bad_columns, without_bad_lines=without_bad_lines, edits=edits)
        try:
            yield
        finally:
            self.define(self.bad_columns)

    def faults(self, cells: Sequence[Cell]) -> str:
        each = " union all ".join(
            f"""select {typed.file_name} as _file, line as _line, {place} as place,
                {typed.faults[column]} as fault from {typed.rows.tables}"""
            for place, (name, column) in enumerate(cells)
            for typed in [self._sources[name]]
        )
        return f"from ({each}) where fault is not null"

    def define(
        self,
        tolerated: Sequence[Cell],
        traced: bool = False,
        without_bad_lines: bool = False,
        edits: Mapping[str, str] | None = None,
    ) -> None:
        """A view of each source, in which a bad cell is NULL if tolerated and else an error."""
        for name, typed in self._sources.items():
            file, faults = typed.file_name, typed.faults
            values = {column: typed.rows.values.get(column, "null") for column in typed.types}
            for column, text in typed.stored_as_text.items():
                if typed.types[column] in self._as_text_kinds:
                    values[column] = text
            for column, message in typed.unsettled.items():
                values[column] = f"error({literal(_MARK + message)})::{typed.types[column]}"
            values[""], tables = "true", typed.rows.tables
            if traced:
                tables += f' left join "rejected lines" on (_file, _line) = ({file}, line)'
            for column, fault in faults.items():
                if (name, column) not in tolerated:
                    is_bad = f"{fault} is not null" + " and _line is null" * traced
                    about = f"'', {literal(name)}, {literal(column)}, {file}, line"
                    error = f"error(concat_ws('{_MARK}', {about}, {fault}))"
                    values[column] = f"case when {is_bad} then {error} else {values[column]} end"
            left_out = faults.values() if without_bad_lines else ()
            where = " and ".join([values.pop(""), *(f"{fault} is null" for fault in left_out)])
            columns = "".join(f"{value} as {identifier(c)}, " for c, value in values.items())
            origin = f"{file} as _file, line as _line"
            rows = f"select {columns}{origin} from {tables} where {where}"
            before, _, after = (edits or {}).get(name, "from {}").partition("from {}")
            view = f"{before} from ({rows}) {after}"
            if self._defined.get(name) != view:
                self._connection.execute(f"create or replace view {identifier(name)} as {view}")
                self._defined[name] = view
