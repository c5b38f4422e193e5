"""The one rule: a figure is public only if all that it rests on is."""

from collections.abc import Collection, Mapping
from typing import Any

from bycatch.database import Connection, identifier, literal
from bycatch.outputs.confidentiality.grounds import make_grounds
from bycatch.outputs.confidentiality.policy import (
    ONE_ROW_IF_WITHHELD,
    RESTS_ON,
    SOURCES,
    UNITS,
    Figures,
    On,
)

# The rows to which a ground's row counts, where a total is the sum of its parts.
_TOTALS = {
    "region": "[region, 'combined']",
    "fishery": "[if(fishery = 'all', 'all (as reported)', fishery), 'all']",
}


def copy_cleared(
    connection: Connection, relations: Collection[str], settings: Mapping[str, Any], release: str
) -> list[str]:
    """Make a table of each relation that has a policy, and keep nothing that was used to clear it.

    A withheld figure is NULL. Its row names it in `withheld_columns`, and says why in `withheld`.
    """
    connection.execute("attach ':memory:' as grounds; use grounds")
    make_grounds(connection, settings, release)
    for name in filter(relations.__contains__, RESTS_ON):
        source = SOURCES.get(name, f"warehouse.main.{name}")
        rests = {column: on for names, on in RESTS_ON[name].items() for column in names.split()}
        columns = [c for c in connection.sql(f"from {source}").columns if c in rests or c in UNITS]
        figures = {column: on for column, on in rests.items() if on}
        connection.execute(f"""
            create table reasons_{name} as {_with_reasons(source, figures)};
            create table memory.main.{name} as {_cleared(name, columns, figures)}""")
    connection.execute("use memory; detach grounds")
    return [name for name in relations if name in RESTS_ON]


def _with_reasons(source: str, figures: Figures) -> str:
    """A relation's rows, with why each figure is withheld: the first of its grounds that is.

    Many figures share a condition or a ground, and each is worked out once.
    """
    conditions: dict[str, str] = {}
    grounds: dict[On, str] = {}

    def reason(on: On) -> str:
        condition = conditions.setdefault(on.when, f"when_{len(conditions)}")
        ground = grounds.setdefault(on._replace(when=""), f"ground_{len(grounds)}")
        return f"if({condition}, {ground}.reason, null)"

    reasons = [f"coalesce({', '.join(map(reason, on))}) as why_{c}" for c, on in figures.items()]
    tested = [f"({when}) as {name}" for when, name in conditions.items()]
    return f"""
        select {", ".join(["own.*", *reasons])}
        from (select {", ".join(["*", *tested])} from {source}) as own
        {" ".join(_join(on, alias) for on, alias in grounds.items())}"""


def _join(on: On, alias: str) -> str:
    relation, _, column = on.ground.partition(".")
    source, reason = (f"reasons_{relation}", f"why_{column}") if column else (relation, "reason")
    rows = f"from {source} where {on.where}"
    if on.summed:
        rows = f"select * replace (unnest({_TOTALS[on.summed]}) as {on.summed}) from ({rows})"
    keys = on.by.split()
    agree = ["true", *(f"own.{key} is not distinct from {alias}.{key}" for key in keys)]
    return f"""left join (
        select {", ".join([*keys, f"max({reason}) as reason"])} from ({rows})
        where {reason} is not null group by all
    ) as {alias} on {" and ".join(agree)}"""


def _cleared(relation: str, columns: list[str], figures: Figures) -> str:
    values = [
        f"if(why_{column} is null, {name}, null) as {name}" if column in figures else name
        for column, name in zip(columns, map(identifier, columns), strict=True)
    ]
    if may_go := [column for column in columns if column in figures]:
        reasons = ", ".join(f"why_{column}" for column in may_go)
        marks = ", ".join(f"if(why_{column} is null, null, {literal(column)})" for column in may_go)
        values += [
            f"nullif(array_to_string(list_sort(list_distinct([{reasons}])), '; '), '') as withheld",
            f"nullif(concat_ws(' ', {marks}), '') as withheld_columns",
        ]
    select = "select distinct" if relation in ONE_ROW_IF_WITHHELD else "select"
    # Sorting on what is shown keeps a row's place from telling what it hides.
    return f"from ({select} {', '.join(values)} from reasons_{relation}) order by all"
