"""SQL that cleans and tests one cell. It is made from column definitions, never a file's text."""

from datetime import date

from bycatch.database import literal
from bycatch.sources import dates
from bycatch.sources.layout import SQL_TYPES, Column, Kind

MISSING = ("", ".", "NA", "N/A", "NULL", "na", "n/a", "null", "Null")
_MISSING = ", ".join(map(literal, MISSING))


def cleaned(cell: str, kind: Kind = "text") -> str:
    """The cell without padding, or NULL if it is a mark for a missing value."""
    text = f"nfc_normalize(trim({cell}))"
    if kind == "serial":
        text = rf"regexp_replace({text}, '^(\d+)[.,]0+$', '\1')"
    return f"case when {text} not in ({_MISSING}) then {text} end"


def is_tidy(cell: str, kind: Kind) -> str:
    """A cheap test, which most cells pass, that the cell has a value and needs no cleaning."""
    tests = [
        f"{cell} is not null",
        f"strlen({cell}) = length({cell})",
        f"not starts_with({cell}, ' ') and not ends_with({cell}, ' ')",
        f"{cell} not in ({_MISSING})",
    ]
    if kind == "serial":
        tests.append(f"not contains({cell}, '.') and not contains({cell}, ',')")
    elif kind == "text":
        tests.append(f"not contains({cell}, '+')")  # for `rounded_identifier`
    return " and ".join(tests)


def rounded_identifier(cell: str, column: Column) -> str:
    """The fault of an identifier such as 2.01901E+11, which now stands for many."""
    fault = literal(f"{column.name} '{{}}' was rounded by a spreadsheet")
    return rf"if(regexp_full_match({cell}, '\d[.,]\d+E\+\d+'), format({fault}, {cell}), null)"


def is_plain(cell: str, column: Column, today: date) -> str:
    """Whether a clean cell is valid, and written so that `plain_value` can read it.

    The readers in `dates` and `numbers`, with a decimal point, would give the same value.
    """
    if column.kind == "choice":
        return f"{cell} in ({', '.join(map(literal, sorted(set(column.choices.values()))))})"
    if column.kind == "date":
        shape, value = r"\d{4}-\d\d-\d\d", plain_value(cell, "date")
        valid = f"{value} between date '{dates.EARLIEST}' and date '{dates.latest(today)}'"
    else:
        shape, value = r"-?\d+(\.\d+(e0)?)?", plain_value(cell, "number")
        valid = f"{value} between {column.low} and {column.highest}"
        if column.kind == "whole":
            valid += f" and {value} = floor({value})"
    return f"coalesce(regexp_full_match({cell}, '{shape}') and {valid}, false)"


def plain_value(cell: str, kind: Kind) -> str:
    return f"try_cast({cell} as {SQL_TYPES[kind]})"
