"""Copy what may be public out of the warehouse."""

from collections.abc import Iterable, Mapping
from typing import Any

from bycatch.database import Connection, identifier, literal
from bycatch.outputs.confidentiality.policy import COLUMNS, UNITS
from bycatch.outputs.confidentiality.verdicts import judge


def copy_cleared(
    connection: Connection, relations: Iterable[str], settings: Mapping[str, Any]
) -> list[str]:
    """Make a table of each relation that has a policy, and drop all that was used to judge it.

    A withheld figure is NULL. Its row names it in `withheld_columns`, and says why in `withheld`.
    """
    judge(connection, settings)
    cleared = [name for name in relations if name in COLUMNS]
    for name in cleared:
        connection.execute(f"create table {identifier(name)} as {_select(connection, name)}")
    for name, kind in connection.execute("""
        select table_name, if(table_type = 'VIEW', 'view', 'table')
        from information_schema.tables where table_catalog = 'temp'""").fetchall():
        connection.execute(f"drop {kind} {identifier('temp', name)}")
    return cleared


def _select(connection: Connection, relation: str) -> str:
    reasons: dict[str, list[str]] = {column: [] for column in UNITS.split()}
    reasons |= {
        column: [f"why_{name}" for name in names.split()]
        for names, columns in COLUMNS[relation].items()
        for column in columns.split()
    }
    judged = f"judged_{relation}"
    values, marks = [], []
    for column in filter(reasons.__contains__, connection.sql(f"from {judged}").columns):
        value = f"{judged}.{identifier(column)}"
        if reasons[column]:
            reason = f"coalesce({', '.join(reasons[column])})"
            value = f"if({reason} is null, {value}, null)"
            marks.append(f"if({reason} is null, null, {literal(column)})")
        values.append(f"{value} as {identifier(column)}")
    if marks:
        every = ", ".join(sorted({name for names in reasons.values() for name in names}))
        values += [
            f"nullif(array_to_string(list_sort(list_distinct([{every}])), '; '), '') as withheld",
            f"nullif(concat_ws(' ', {', '.join(marks)}), '') as withheld_columns",
        ]
    # Sorting on what is shown keeps a row's place from telling what it hides.
    return f"from (select {', '.join(values)} from {judged}) order by all"
