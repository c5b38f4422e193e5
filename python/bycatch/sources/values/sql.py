"""SQL that cleans and tests one cell. It is made from column definitions, never a file's text."""

from collections.abc import Sequence
from datetime import date

from bycatch.database import literal
from bycatch.sources.formats.typed import ERRORS, UNCALCULATED
from bycatch.sources.layout import Column, Kind
from bycatch.sources.values import dates

MISSING = ("", ".", "NA", "N/A", "NULL", "na", "n/a", "null", "Null")
_MISSING = ", ".join(map(literal, MISSING))


def cleaned(cell: str, kind: Kind = "text") -> str:
    """The cell without padding, or NULL if it is a mark for a missing value."""
    text = f"nfc_normalize(trim({cell}))"
    if kind == "serial":
        text = rf"regexp_replace({text}, '^(\d+)[.,]0+$', '\1')"
    return f"case when {text} not in ({_MISSING}) then {text} end"


def distinct_cells(rows: str) -> str:
    """Each file's `written` cells, with the clean form `cell`, the rows and the first line."""
    return f"""
        select file_number, written, {cleaned("written")} as cell, row_count, line from (
            select file_number, written, count(*) as row_count, min(line) as line
            from ({rows}) group by all
        )"""


def is_tidy(cell: str, kind: Kind) -> str:
    """A cheap test, which most cells pass, that the cell has a value and needs no cleaning."""
    tests = [
        f"{cell} is not null",
        f"strlen({cell}) = length({cell})",
        f"{cell} >= '$'",  # so it starts with no space, and with no # as a spreadsheet's error does
        f"not ends_with({cell}, ' ') and {cell} not in ({_MISSING})",
    ]
    if kind == "serial":
        tests.append(f"not contains({cell}, '.') and not contains({cell}, ',')")
    elif kind == "text":
        tests.append(f"not contains({cell}, '+')")  # for `spoiled_text`
    return " and ".join(tests)


def spoiled_text(cell: str, name: str, is_key: bool) -> str:
    """The fault of a spreadsheet's error, or of a key such as 2.01901E+11 that stands for many."""
    errors = ", ".join(map(literal, (*ERRORS, UNCALCULATED)))
    cases = f"when {cell} in ({errors}) then " + fault(cell, name, "'is a spreadsheet''s error'")
    if is_key:
        cases += rf" when regexp_full_match({cell}, '\d[.,]\d+E\+\d+') then "
        cases += fault(cell, name, "'was rounded by a spreadsheet'")
    return f"case {cases} end"


def fault(cell: str, name: str, problem: str) -> str:
    """A sentence such as: sets '2.6' is not a whole number."""
    shown = rf"left(regexp_replace({cell}, '([0-9])e0$', '\1'), 60)"
    uncalculated = "is a formula that was never calculated: open the workbook in Excel and save it"
    said = f"chr(39) || {shown} || chr(39) || ' ' || {problem}"
    return f"{literal(f'{name} ')} || if({cell} = '{UNCALCULATED}', '{uncalculated}', {said})"


def joined(faults: Sequence[str]) -> str:
    return f"nullif(concat_ws('; ', {', '.join(faults)}), '')" if faults else "null"


def is_plain(cell: str, column: Column, today: date) -> str:
    """Whether a clean cell is valid, and written so that `plain_value` can read it.

    The readers in `dates` and `numbers`, with a decimal point, would give the same value.
    """
    if column.kind == "choice":
        return f"{cell} in ({', '.join(map(literal, sorted(set(column.choices.values()))))})"
    if column.kind == "date":
        shape, value = r"\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?", plain_value(cell, "date")
        valid = f"{value} between date '{dates.EARLIEST}' and date '{dates.latest(today)}'"
    else:
        shape, value = r"-?\d+(\.\d+(e0)?)?", plain_value(cell, "double")
        valid = f"{value} between {column.low} and {column.highest}"
        if column.is_whole:
            valid += f" and {value} = floor({value})"
    return f"coalesce(regexp_full_match({cell}, '{shape}') and {valid}, false)"


def plain_value(cell: str, sql_type: str) -> str:
    return f"try_cast({cell} as {sql_type})"
