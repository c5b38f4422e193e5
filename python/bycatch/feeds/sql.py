"""SQL that cleans and casts one cell. It is made from column definitions, never a file's text."""

from datetime import date

from bycatch.database import literal
from bycatch.feeds import dates
from bycatch.feeds.schema import SQL_TYPES, Column

MISSING = ("", ".", "NA", "N/A", "NULL", "na", "n/a", "null", "Null")
NOT_PLAIN = "a cell needs a closer reading"


def cleaned(cell: str, column: Column) -> str:
    """The cell without padding, or NULL if it is a mark for a missing value."""
    text = f"nfc_normalize(trim({cell}))"
    if column.kind == "serial":
        text = rf"regexp_replace({text}, '^(\d+)[.,]0+$', '\1')"
    return f"case when {text} not in ({', '.join(map(literal, MISSING))}) then {text} end"


def plain_value(cell: str, column: Column, today: date) -> str:
    """The cell's value if it is valid and written in the plainest way. Otherwise an error.

    Whatever passes here, the readers in `numbers` and `dates` would read as the same value.
    """
    value, valid = cell, "false"
    if column.kind in ("text", "serial"):
        # Cheap tests that most cells pass: nothing to trim or normalise, and no mark for missing.
        valid = f"strlen({cell}) = length(trim({cell}))"
        valid += f" and {cell} not in ({', '.join(map(literal, MISSING))})"
        if column.kind == "serial":
            valid += f" and not contains({cell}, '.') and not contains({cell}, ',')"
        text = cleaned(cell, column)
        otherwise = f"coalesce({text}, error('{NOT_PLAIN}'))" if column.needs_value else text
        return f"case when {valid} then {cell} else {otherwise} end"
    if column.kind == "choice":
        valid = f"{cell} in ({', '.join(map(literal, sorted(set(column.choices.values()))))})"
    elif column.kind == "date":
        value = f"try_cast({cell} as date)"
        valid = f"strlen({cell}) = 10 and {value} between date '{dates.EARLIEST}'"
        valid += f" and date '{dates.latest(today)}'"
    else:
        value = f"try_cast({cell} as double)"
        valid = f"{value} between {column.low} and {column.highest}"
        valid += f" and not contains({cell}, '_') and not starts_with({cell}, '+')"
        if column.kind == "whole":
            valid += f" and {value} = floor({value})"
    if not column.needs_value:
        valid = f"({valid}) or ({cleaned(cell, column)}) is null"
        value = f"nullif({cleaned(cell, column)}, '')" if column.kind == "choice" else value
    return f"case when {valid} then {value}::{SQL_TYPES[column.kind]} else error('{NOT_PLAIN}') end"
