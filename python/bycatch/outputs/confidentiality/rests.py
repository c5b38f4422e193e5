"""The one rule: a figure is public only if all that it rests on is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bycatch.database import identifier

# The rows to which a ground's row counts, where a total is the sum of its parts.
_SUMMED = {
    "region": "[region, 'combined']",
    "fishery": "[if(fishery = 'all', 'all (as reported)', fishery), 'all']",
}


class On(NamedTuple):
    """A row's figure rests on the rows of a ground that agree with it in the columns `by`.

    A ground is a relation of grounds.sql, or `relation.column` for a figure that was judged before.
    A column that `by` leaves out is a wider claim: without `year`, it rests on every year.
    """

    ground: str
    by: str = ""
    where: str = "true"  # which of the ground's rows
    when: str = "true"  # which of the figure's rows
    summed: str = ""  # a column whose total rests on all of its parts too

    def join(self, alias: str) -> str:
        relation, _, column = self.ground.partition(".")
        source, reason = (reasons_table(relation), why(column)) if column else (relation, "reason")
        rows = f"from {source} where {self.where}"
        if self.summed:
            totals = f"unnest({_SUMMED[self.summed]}) as {self.summed}"
            rows = f"select * replace ({totals}) from ({rows})"
        keys = self.by.split()
        agree = ["true", *(f"own.{key} is not distinct from {alias}.{key}" for key in keys)]
        return f"""left join (
            select {", ".join([*keys, f"max({reason}) as reason"])} from ({rows})
            where {reason} is not null group by all
        ) as {alias} on {" and ".join(agree)}"""


Figures = Mapping[str, Sequence[On]]  # names of columns, and what they rest on


def reasons_table(relation: str) -> str:
    return identifier(f"reasons_{relation}")


def why(column: str) -> str:
    return identifier(f"why_{column}")


def with_reasons(source: str, figures: Figures) -> str:
    """SQL for a relation's rows, with why each figure is withheld: the first ground that is."""
    rests = [rest for of_figure in figures.values() for rest in of_figure]
    conditions = {when: f"when_{n}" for n, when in enumerate(dict.fromkeys(r.when for r in rests))}
    joined = dict.fromkeys(rest._replace(when="") for rest in rests)
    aliases = {rest: f"ground_{number}" for number, rest in enumerate(joined)}

    def reason(rest: On) -> str:
        return f"if(own.{conditions[rest.when]}, {aliases[rest._replace(when='')]}.reason, null)"

    reasons = [
        f"coalesce({', '.join(map(reason, of_figure))}) as {why(column)}"
        for columns, of_figure in figures.items()
        for column in columns.split()
        if of_figure
    ]
    tested = ["*", *(f"({when}) as {name}" for when, name in conditions.items())]
    return f"""
        select {", ".join(["own.*", *reasons])}
        from (select {", ".join(tested)} from {source}) as own
        {" ".join(rest.join(alias) for rest, alias in aliases.items())}"""
