"""Copy what may be public out of the warehouse."""

from collections.abc import Collection

from bycatch.database import Connection, identifier, literal
from bycatch.outputs.confidentiality.policy import ONE_ROW_IF_WITHHELD, RESTS_ON, SOURCES, UNITS
from bycatch.outputs.confidentiality.rests import reasons_table, why, with_reasons
from bycatch.outputs.confidentiality.verdicts import Settings, judge


def copy_cleared(
    connection: Connection, relations: Collection[str], settings: Settings, release: str
) -> list[str]:
    """Make a table of each relation that has a policy, and drop all that was used to judge it.

    A withheld figure is NULL. Its row names it in `withheld_columns`, and says why in `withheld`.
    """
    judge(connection, settings, release)
    for name in filter(relations.__contains__, RESTS_ON):
        source = SOURCES.get(name, identifier("warehouse", "main", name))
        columns = connection.sql(f"from {source}").columns
        connection.execute(f"""
            create temp table {reasons_table(name)} as {with_reasons(source, RESTS_ON[name])};
            create table {identifier(name)} as {_select(name, columns)}""")
    for name, kind in connection.execute("""
        select table_name, if(table_type = 'VIEW', 'view', 'table')
        from information_schema.tables where table_catalog = 'temp'""").fetchall():
        connection.execute(f"drop {kind} {identifier('temp', name)}")
    return [name for name in relations if name in RESTS_ON]


def _select(relation: str, columns: list[str]) -> str:
    may_go = dict.fromkeys(UNITS.split(), False)
    may_go |= {c: bool(rests) for names, rests in RESTS_ON[relation].items() for c in names.split()}
    listed = [column for column in columns if column in may_go]
    values = [
        f"if({why(column)} is null, {name}, null) as {name}" if may_go[column] else name
        for column, name in zip(listed, map(identifier, listed), strict=True)
    ]
    if figures := [column for column in listed if may_go[column]]:
        reasons = f"list_sort(list_distinct([{', '.join(map(why, figures))}]))"
        marks = ", ".join(f"if({why(c)} is null, null, {literal(c)})" for c in figures)
        values += [
            f"nullif(array_to_string({reasons}, '; '), '') as withheld",
            f"nullif(concat_ws(' ', {marks}), '') as withheld_columns",
        ]
    select = "select distinct" if relation in ONE_ROW_IF_WITHHELD else "select"
    # Sorting on what is shown keeps a row's place from telling what it hides.
    return f"from ({select} {', '.join(values)} from {reasons_table(relation)}) order by all"
