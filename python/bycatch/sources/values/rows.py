"""The files of one table as typed rows. SQL casts the plain cells, and looks up the others."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from bycatch.database import Connection, identifier, insert_rows, literal
from bycatch.sources.cache import Cache, digest
from bycatch.sources.cells import Files, cell, cells_query, having
from bycatch.sources.headers import header_key
from bycatch.sources.layout import Column
from bycatch.sources.notes import Note
from bycatch.sources.values import sql
from bycatch.sources.values.dates import read_dates
from bycatch.sources.values.numbers import TWO_YEARS, read_numbers
from bycatch.sources.values.odd_cells import OddCells, Reading
from bycatch.sources.values.survey import Survey, survey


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
    connection: Connection,
    columns: Sequence[Column],
    files: Files,
    store: str,
    cache: Cache,
    clean: Collection[str] = (),
) -> TypedRows:
    """What Python read is kept in a new table, named `store`. `clean` columns need no survey."""
    nothing = "select 0 as file_number, 0::bigint as line, null::varchar as fault limit 0"
    rows = TypedRows(f"({cells_query(files) if files else nothing}) as cells")
    surveys = survey(connection, files, [c for c in columns if c.name not in clean], cache)
    readings = _read_odd_cells(files, columns, surveys, rows.notes)
    of_files = [(n, file.digest, file.first_line, file.table.layout) for n, file in files.items()]
    rows.digest = digest(
        of_files, columns, sorted((k, sorted(r.items())) for k, r in readings.items())
    )
    if any(readings.values()):
        names = "file integer, name varchar, cell varchar, reading varchar, problem varchar"
        connection.execute(f"create or replace table {store} ({names})")
        each = ((*key, text, *read) for key, own in readings.items() for text, read in own.items())
        insert_rows(connection, store, each)

    for place, column in enumerate(columns):
        name, faults = column.name, rows.faults.setdefault(column.name, [])
        text = cell(name) if having(files, name) else "null::varchar"
        if not all(own.is_tidy.get(name, True) for own in surveys.values()):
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
        if column.excused_by and having(files, name) and (both := having(files, column.excused_by)):
            excuse = sql.cleaned(cell(column.excused_by))
            faults[:] = [f"if({excuse} is null, {fault}, null)" for fault in faults]
            if column.only_beside:
                is_absent = f"{excuse} is null and file_number in {list(both)}"
                rows.values[name] = f"if({is_absent}, null, {value})"
    return rows


def _read_odd_cells(
    files: Files, columns: Sequence[Column], surveys: Mapping[int, Survey], notes: list[Note]
) -> dict[tuple[int, str], dict[str, Reading]]:
    """By file number and column name."""
    readings, dates, split_years = {}, {}, dict[int, Note]()
    for number, file in files.items():
        found = surveys[number]
        odd = {
            c.name: OddCells(file.table, c, found.lines[c.name], found.rows[c.name])
            for c in columns
            if found.lines.get(c.name)
        }
        mark = file.table.options.decimal_mark if found.may_have_decimal_commas else "point"
        numbers = read_numbers([cells for cells in odd.values() if cells.column.is_numeric], mark)
        for name, cells in odd.items():
            if cells.column.kind == "date":  # other files may settle their order
                dates[number, name] = cells
            else:
                readings[number, name] = numbers.get(name) or _read_choices(cells)
            for text in cells.lines if cells.column.kind == "year" else ():
                if TWO_YEARS.fullmatch(text) and numbers[name][text].value:
                    split_years.setdefault(number, Note("split_years", cells.cited(text)))
    readings.update(read_dates(dates, notes))
    notes += split_years.values()
    return readings


def _read_choices(odd: OddCells) -> dict[str, Reading]:
    choices = odd.column.choices
    known = {header_key(word): Reading(value) for word, value in choices.items()}
    unknown = Reading(None, f"is not {' or '.join(dict.fromkeys(choices.values()))}")
    return {text: known.get(header_key(text), unknown) for text in odd.lines}
