"""The files of one table as typed rows. SQL casts the plain cells, and looks up the others."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from bycatch.database import Connection, identifier, insert_rows, literal
from bycatch.settings import DateOrder
from bycatch.sources import sql
from bycatch.sources.cache import Cache, digest
from bycatch.sources.cells import FileCells, cell, cells_query
from bycatch.sources.formats import Table
from bycatch.sources.layout import Column
from bycatch.sources.notes import Note
from bycatch.sources.survey import Survey, settling, survey
from bycatch.sources.values import Reading


class ReadFile(NamedTuple):
    table: Table
    cells: FileCells
    survey: Survey


def surveyed(
    connection: Connection,
    files: Mapping[int, tuple[Table, FileCells]],
    columns: Sequence[Column],
    cache: Cache,
) -> dict[int, ReadFile]:
    surveys = survey(connection, files, columns, cache)
    return {number: ReadFile(*file, surveys[number]) for number, file in files.items()}


@dataclass
class TypedRows:
    """SQL in parts. It cleans, looks up and tests only columns with a cell that needs that."""

    tables: str  # with `file_number`, `line`, and `cells.fault` for a row of the wrong shape
    values: dict[str, str] = field(default_factory=dict)
    faults: dict[str, list[str]] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    digest: str = ""  # equal for two only if their rows are

    @property
    def well_formed(self) -> str:
        """The `from` clause of the rows that have the right shape."""
        return f"from {self.tables} where cells.fault is null"

    @property
    def query(self) -> str:
        """For `file_number`, `line`, `fault` (NULL for a good row) and the typed columns."""
        faults = sql.joined([fault for own in self.faults.values() for fault in own])
        values = "".join(f", {value} as {identifier(name)}" for name, value in self.values.items())
        fault = f"coalesce(cells.fault, {faults}) as fault"
        return f"select file_number, line, {fault}{values} from {self.tables}"


def typed_rows(
    connection: Connection, columns: Sequence[Column], files: Mapping[int, ReadFile], store: str
) -> TypedRows:
    """`files` are keyed by number. What Python read is kept in a new table, named `store`."""
    nothing = "select 0 as file_number, 0::bigint as line, null::varchar as fault limit 0"
    cells = (
        cells_query({number: file.cells for number, file in files.items()}) if files else nothing
    )
    rows = TypedRows(f"({cells}) as cells")
    readings = {(n, name): r for n, f in files.items() for name, r in f.survey.readings.items()}
    readings.update(_read_dates(files, rows.notes))
    rows.notes += (note for file in files.values() for note in file.survey.notes)
    of_files = [(n, f.cells.digest, f.cells.first_line, f.table.layout) for n, f in files.items()]
    rows.digest = digest(
        of_files, columns, sorted((k, sorted(r.items())) for k, r in readings.items())
    )
    if any(readings.values()):
        names = "file integer, name varchar, cell varchar, reading varchar, problem varchar"
        connection.execute(f"create or replace table {store} ({names})")
        each = ((*key, text, *read) for key, own in readings.items() for text, read in own.items())
        insert_rows(connection, store, each)

    found_names = {name for file in files.values() for name in file.table.header.positions}
    for place, column in enumerate(columns):
        name, faults = column.name, rows.faults.setdefault(column.name, [])
        text = cell(name) if name in found_names else "null::varchar"
        if any(name in file.survey.untidy for file in files.values()):
            text = sql.cleaned(text, column.kind)
            if column.needs_value:
                faults.append(f"if({text} is null, {literal(f'{name} is missing')}, null)")
            if column.kind in ("text", "serial"):
                is_key = any(name in file.table.layout.key for file in files.values())
                faults.append(sql.spoiled_text(text, name, is_key))
        value = sql.plain_value(text, column.sql_type)
        if own := [read for n in files for read in readings.get((n, name), {}).values()]:
            found = f"r{place}"
            rows.tables += (
                f" left join (from {store} where name = {literal(name)}) as {found}"
                f" on {found}.cell = {text}"
                + (f" and {found}.file = file_number" if len(files) > 1 else "")
            )
            reading = sql.plain_value(f"{found}.reading", column.sql_type)
            value = f"if({found}.cell is null, {value}, {reading})"
            if any(read.problem for read in own):
                faults.append(sql.fault(f"{found}.cell", name, f"{found}.problem"))
        rows.values[name] = value
        # An absent column needs no excuse, and testing for one would slow every pass over the rows.
        if column.excused_by and {name, column.excused_by} <= found_names:
            excuse = sql.cleaned(cell(column.excused_by))
            faults[:] = [f"if({excuse} is null, {fault}, null)" for fault in faults]
            if column.only_beside:
                both = [
                    n for n, f in files.items() if column.excused_by in f.table.header.positions
                ]
                rows.values[name] = f"if({excuse} is null and file_number in {both}, null, {value})"
    return rows


def _read_dates(
    files: Mapping[int, ReadFile], notes: list[Note]
) -> Iterator[tuple[tuple[int, str], dict[str, Reading]]]:
    """A column whose cells prove no order follows its file's other columns, or the other files."""
    columns = {(n, name): c for n, file in files.items() for name, c in file.survey.dates.items()}
    orders: dict[tuple[int, str], DateOrder | None] = {}
    for (number, name), column in columns.items():
        with settling(table := files[number].table):
            orders[number, name] = table.options.date_order or column.own_order()

    proven: set[DateOrder] = {order for order in orders.values() if order}
    for (number, name), column in columns.items():
        table, order = files[number].table, orders[number, name]
        doubtful = column.open_to_both if order is None or len(proven) > 1 else []
        if order is None:
            in_file = {o for (n, _), o in orders.items() if o and n == number}
            elsewhere: set[DateOrder] = in_file or proven
            order = min(elsewhere) if len(elsewhere) == 1 else "month_first"
        text = column.maybe_year_first or next(iter(doubtful), None)
        if text and not table.options.date_order:
            detail = (
                f"{table.name}, line {column.cells[text].first_line}: {name} "
                f"'{text}' is ambiguous, and was read {order.replace('_', ' ')}."
            )
            notes.append(Note("ambiguous_dates", detail))
        yield (number, name), column.read(order)
