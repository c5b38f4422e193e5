"""The workspace's sources: tables with whatever columns their files or databases have."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bycatch.database import Connection, identifier, literal
from bycatch.errors import FeedError, suggestion
from bycatch.settings import FileSettings, Settings
from bycatch.sources import infer, sql
from bycatch.sources.cache import Cache
from bycatch.sources.cells import FileCells, cells_query, copy_cells
from bycatch.sources.files import FORMATS, entries, is_document, name_of, tables_in
from bycatch.sources.formats import R_FILES, READABLE, Table, open_table
from bycatch.sources.formats.typed import TypedTable, unmarked
from bycatch.sources.headers import snake_case
from bycatch.sources.interpret import ReadFile, TypedRows, surveyed, typed_rows
from bycatch.sources.layout import Column, Layout
from bycatch.sources.notes import Note
from bycatch.sources.survey import UnsettledError, distinct_cells
from bycatch.workspace import Workspace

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


def source_places(workspace: Workspace, notes: list[Note]) -> dict[str, list[Path]]:
    """What sources/ has under each table's name. No file is opened."""
    places: dict[str, list[Path]] = {}
    for entry in entries(workspace.sources):
        ends = [""] if entry.is_dir() else [e for e in READABLE if entry.name.lower().endswith(e)]
        if is_document(entry):
            continue
        name = snake_case(entry.name[: len(entry.name) - max(map(len, ends), default=0)])
        if ends and name:
            places.setdefault(name, []).append(entry)
        else:
            hint = "" if ends else FORMATS
            notes.append(
                Note("unread_files", f"{name_of(entry, workspace.root)} is not read.{hint}")
            )
    for found in places.values():  # people keep R's copy beside a file that others can open
        others = [place for place in found if not place.name.lower().endswith(R_FILES)]
        for place in [place for place in found if others and place not in others]:
            found.remove(place)
            unread, read = (name_of(p, workspace.root) for p in (place, others[0]))
            notes.append(Note("unread_files", f"{unread} is not read: {read} is."))
    return places


def file_source(
    workspace: Workspace, settings: Settings, name: str, places: Sequence[Path], notes: list[Note]
) -> Source:
    first, *others = (name_of(place, workspace.root) for place in places)
    if others or name in settings.sources:
        rival = others[0] if others else "a source in bycatch.yml"
        cause = f"{rival} is the table {name} too. Rename one, or put all files in one folder."
        raise FeedError(first, cause)
    files = {name_of(p, workspace.root): p for p in tables_in(places, workspace.root, notes)}
    if not files:
        raise FeedError(first, "the folder has no file to read.")
    return Source(name, files, settings.feeds.get(name, FileSettings()), settings.time_zone)


@dataclass(frozen=True)
class TypedSource:
    source: Source
    files: Mapping[int, ReadFile]
    rows: TypedRows  # a bad cell is NULL in its `values`, and the cause is in its `faults`
    types: Mapping[str, str]  # of every column, in order
    unsettled: Mapping[str, str]  # columns that need a setting, with the message
    as_text: Mapping[str, infer.Profile]  # columns that their cells, and no setting, made text
    stored_as_text: Mapping[str, str]  # SQL for the text of each boolean or interval column

    @property
    def row_count(self) -> int:
        return sum(file.cells.rows for file in self.files.values())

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
        is_ragged = any(file.cells.has_faults for file in self.files.values())
        return {"": "cells.fault"} | faults if is_ragged else faults

    @property
    def headers(self) -> dict[str, str]:
        """Each column's name by its header as written, and by itself."""
        found = {name: name for name in self.types}
        for table, _, _ in self.files.values():
            for name, at in table.header.positions.items():
                found.setdefault(table.header.cells[at].strip() or name, name)
        return {**self.source.headers, **found}

    def first_cell(self, connection: Connection, name: str, test: str) -> str | None:
        """The place and text of a column's first `cell` that passes a test in SQL.

        The test may compare it with the others, in `written_cells`.
        """
        files = {n: f.cells for n, f in self.files.items() if name in f.table.header.positions}
        cells = distinct_cells(f"from ({cells_query(files, name)}) where fault is null")
        first = f"""with written_cells as ({cells})
            select file_number, line, cell from written_cells where {test} order by all limit 1"""
        for number, line, text in connection.execute(first).fetchall():
            return f"{self.files[number].table.name}, line {line}: {name} '{unmarked(text)[:60]}'"
        return None

    def why_text(self, connection: Connection, name: str) -> str | None:
        """For a column that has numbers or dates too, a cell that made it text, and the remedy."""
        profile = self.as_text[name]
        test = infer.spoiling_cell(profile)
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
            if infer.is_nearly_typed(name, profile) and (why := self.why_text(connection, name)):
                yield Note("numbers_read_as_text", why)
        for table, cells, _ in self.files.values():
            yield from table.notes
            if not cells.rows:
                yield Note("empty_files", f"{table.name} has a header and no rows.")


def read_source(
    connection: Connection, source: Source, folder: Path, cache: Cache, hashes: Mapping[str, str]
) -> TypedSource:
    """Its cells are written to `folder`, which must last as long as the result is used."""
    copies: dict[int, tuple[Table, FileCells]] = {}
    for number, file in enumerate(source.files):
        table = source.open(file)
        path = folder / f"{source.name}.{number}.parquet"
        copies[number] = table, copy_cells(connection, table, path, cache, hashes.get(file))
    tables = [table for table, _ in copies.values()]
    profiles = {
        name: infer.profile(
            connection,
            {n: c for n, (t, c) in copies.items() if name in t.header.positions},
            name,
            cache,
        )
        for name in dict.fromkeys(name for table in tables for name in table.header.positions)
    }
    columns, types = _columns(source, tables, profiles)

    unsettled: dict[str, str] = {}
    while True:
        columns = [column for column in columns if column.name not in unsettled]
        try:
            doubtful = [c for c in columns if not profiles[c.name].is_clean(c.kind)]
            files = surveyed(connection, copies, doubtful, cache)
            rows = typed_rows(connection, columns, files, identifier(f"{source.name} readings"))
            break
        except UnsettledError as error:  # which matters only to a query that uses the column
            unsettled[error.column] = str(error)
    if any(isinstance(table, TypedTable) for table in tables):
        for name in (column.name for column in columns if column.kind == "text"):
            value = rows.values[name]
            rows.values[name] = f"if(ends_with({value}, 'e0'), {_unmarked(value)}, {value})"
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


def _unmarked(text: str) -> str:
    return rf"regexp_replace({text}, '^(-?\d+\.\d+)e0$', '\1')"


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
        if kind := chosen.get(name) or infer.kind_of(name, profile):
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
