"""A source's files as one table, in which each column has the type that its cells suggest."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bycatch.database import Connection, identifier, literal
from bycatch.errors import FeedError, suggestion
from bycatch.settings import FileSettings
from bycatch.sources.cache import Cache
from bycatch.sources.cells import Files, copy_cells
from bycatch.sources.formats import Table, open_table
from bycatch.sources.formats.typed import TypedTable, unmarked
from bycatch.sources.headers import snake_case
from bycatch.sources.layout import Column, Layout
from bycatch.sources.notes import Note
from bycatch.sources.tables import infer
from bycatch.sources.values import sql
from bycatch.sources.values.odd_cells import UnsettledError
from bycatch.sources.values.rows import TypedRows, typed_rows

# A column takes the narrower type if all its values pass this test.
_NARROWER = {"double": ("bigint", "{0} = floor({0})"), "timestamp": ("date", "{0} = {0}::date")}


@dataclass(frozen=True)
class Source:
    name: str
    files: Mapping[str, Path]  # by the name that messages give each, in the order read
    options: FileSettings
    time_zone: str | None
    own_types: Mapping[str, str] = field(default_factory=dict)  # as a database gave them
    headers: Mapping[str, str] = field(default_factory=dict)  # and its names for the columns

    @property
    def label(self) -> str:
        """As `feed_files` has it, since a feed may have the same name."""
        return f"sources/{self.name}"

    def open(self, file: str) -> Table:
        layout = Layout(self.name, (), options=self.options, time_zone=self.time_zone)
        return open_table(self.files[file], file, layout)


@dataclass(frozen=True)
class TypedSource:
    source: Source
    files: Files
    rows: TypedRows  # a bad cell is NULL in its `values`, and the cause is in its `faults`
    types: Mapping[str, str]  # of every column, in order
    unsettled: Mapping[str, str]  # columns that need a setting, with the message
    as_text: Mapping[str, infer.Profile]  # columns that their cells, and no setting, made text
    stored_as_text: Mapping[str, str]  # SQL for the text of each boolean or interval column

    @property
    def row_count(self) -> int:
        return sum(file.rows for file in self.files.values())

    @property
    def file_name(self) -> str:
        """SQL for a row's `_file`."""
        names = [literal(file.table.name) for file in self.files.values()]
        return f"[{', '.join(names)}][file_number + 1]" if len(names) > 1 else names[0]

    @property
    def faults(self) -> dict[str, str]:
        """SQL for the fault of each column that has a bad cell. That of a row's shape is at ""."""
        faults = {
            column: f"if(cells.fault is null, {sql.joined(own)}, null)"
            for column, own in self.rows.faults.items()
            if own
        }
        is_ragged = any(file.has_faults for file in self.files.values())
        return {"": "cells.fault"} | faults if is_ragged else faults

    @property
    def headers(self) -> dict[str, str]:
        """Each column's name by its header as written, and by itself."""
        found = {name: name for name in self.types}
        for header in (file.table.header for file in self.files.values()):
            for name, at in header.positions.items():
                found.setdefault(header.cells[at].strip() or name, name)
        return {**self.source.headers, **found}

    def first_cell(self, connection: Connection, name: str, test: str) -> str | None:
        """The place and text of a column's first `cell` that passes a test in SQL.

        The test may compare it with the others, in `written_cells`.
        """
        first = f"""with written_cells as ({infer.cells_of(self.files, name)})
            select file_number, line, cell from written_cells where {test} order by all limit 1"""
        for number, line, text in connection.execute(first).fetchall():
            return f"{self.files[number].table.name}, line {line}: {name} '{unmarked(text)[:60]}'"
        return None

    def why_text(self, connection: Connection, name: str) -> str | None:
        """For a column that has numbers or dates too, a cell that made it text, and the remedy."""
        profile = self.as_text[name]
        test = profile.spoiling_cell
        if not (found := test and self.first_cell(connection, name, test)):
            return None
        kind = "date" if profile.rows["date"] > profile.rows["number"] else "number"
        return f"{found} makes that column text.{self.retyping(name, kind)}"

    def retyping(self, name: str, kind: str) -> str:
        setting = f"`feeds: {{{self.source.name}: {{types: {{{name}: {kind}}}}}}}`"
        return f" If {name} is {'a ' * (kind != 'text')}{kind}, set {setting} in bycatch.yml."

    def notes(self, connection: Connection) -> Iterator[Note]:
        yield from self.rows.notes
        for name, profile in self.as_text.items():
            if profile.is_nearly_typed and (why := self.why_text(connection, name)):
                yield Note("numbers_read_as_text", why)
        for file in self.files.values():
            yield from file.table.notes
            if not file.rows:
                yield Note("empty_files", f"{file.table.name} has a header and no rows.")


def read_source(
    connection: Connection, source: Source, folder: Path, cache: Cache, hashes: Mapping[str, str]
) -> TypedSource:
    """Its cells are written to `folder`, which must last as long as the result is used."""
    files = {}
    for number, file in enumerate(source.files):
        path = folder / f"{source.name}.{number}.parquet"
        files[number] = copy_cells(connection, source.open(file), path, cache, hashes.get(file))
    tables = [file.table for file in files.values()]
    names = dict.fromkeys(name for table in tables for name in table.header.positions)
    profiles = {name: infer.profile(connection, files, name, cache) for name in names}
    columns, types = _columns(source, tables, profiles)
    clean = {column.name for column in columns if profiles[column.name].is_clean(column.kind)}

    store, unsettled = identifier(f"{source.name} readings"), dict[str, str]()
    while True:
        columns = [column for column in columns if column.name not in unsettled]
        try:
            rows = typed_rows(connection, columns, files, store, cache, clean)
            break
        except UnsettledError as error:  # which matters only to a query that uses the column
            unsettled[error.column] = str(error)
    if any(isinstance(table, TypedTable) for table in tables):
        for name in (column.name for column in columns if column.kind == "text"):
            value = rows.values[name]
            fraction = rf"regexp_replace({value}, '^(-?\d+\.\d+)e0$', '\1')"
            rows.values[name] = f"if(ends_with({value}, 'e0'), {fraction}, {value})"
    _narrow(connection, rows, types, cache)
    chosen = set(map(snake_case, source.options.types))
    stored = {}
    for name in rows.values.keys() - chosen:
        if types[name] == "varchar" and (own := _own_type(source, tables, name)):
            stored[name] = rows.values[name]
            types[name], rows.values[name] = own, f"try_cast({rows.values[name]} as {own})"
    as_text = {n: p for n, p in profiles.items() if types.get(n) == "varchar" and n not in chosen}
    return TypedSource(source, files, rows, types, unsettled, as_text, stored)


def _own_type(source: Source, tables: Sequence[Table], name: str) -> str | None:
    """Boolean or interval, if every file that has the column stores it as that."""
    stored = {
        t.own_types.get(at) for t in tables if (at := t.header.positions.get(name)) is not None
    }
    return source.own_types.get(name) or (stored.pop() if len(stored) == 1 else None)


def _columns(
    source: Source, tables: Sequence[Table], profiles: Mapping[str, infer.Profile]
) -> tuple[list[Column], dict[str, str]]:
    """The columns that have values, and the type of each that has values or a name."""
    names = list(profiles)
    chosen = {snake_case(name): kind for name, kind in source.options.types.items()}
    for name in sorted(chosen.keys() - set(names)):
        cause = f"no column {name}, which `types:` in bycatch.yml names.{suggestion(name, names)}"
        raise FeedError(source.label, cause)
    named = {
        n for t in tables for n, at in t.header.positions.items() if t.header.cells[at].strip()
    }
    columns, types = [], {}
    for name, profile in profiles.items():
        if kind := chosen.get(name) or profile.kind:
            is_whole = kind == "number" and profile.shapes <= {"whole", "empty"}
            columns.append(infer.column_of(name, kind, is_whole))
            types[name] = columns[-1].sql_type
        elif name in named:
            types[name] = "null"
    return columns, types


def _narrow(connection: Connection, rows: TypedRows, types: dict[str, str], cache: Cache) -> None:
    """Whole numbers become integers, and times that are all midnight become dates."""
    wide = [name for name in rows.values if types[name] in _NARROWER]
    tests = "".join(f", bool_and({_NARROWER[types[n]][1].format(rows.values[n])})" for n in wide)
    query = f"select count(*){tests} {rows.well_formed}"
    ((_, *passed),) = cache.value((rows.digest, wide), lambda: connection.execute(query).fetchall())
    for name, is_narrow in zip(wide, passed, strict=True):
        if is_narrow is not False:
            types[name] = _NARROWER[types[name]][0]
            rows.values[name] = f"try_cast({rows.values[name]} as {types[name]})"
