"""Doubts about a query's sources, each put to the trial of whether it changes the feed."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from bycatch.database import identifier, literal
from bycatch.feeds.queries.trials import Totals, Trials, differ
from bycatch.feeds.tree import if_it_runs
from bycatch.sources.cells import cell
from bycatch.sources.copies import copies, row_hash
from bycatch.sources.notes import Note, first_of
from bycatch.sources.outliers import Outlying, is_among, outlying
from bycatch.sources.tables.source import TypedSource

_NUMBERS = ("bigint", "double")
_ROW_NUMBERS = re.compile(r"column_\d+|row_names")  # which R and pandas add as they write
_TOTAL = r"(?i) *((sub|grand|trip|year|annual|\d+)[ _-]?)?totals?( +(\d.*|for .*))?:? *"


def _numbers(trials: Trials, source: TypedSource) -> dict[str, str]:
    """SQL for each column of numbers that the query uses. `columns(...)` may stand for any."""
    used = source.types if "columns" in trials.query.words else trials.used(source)
    return {
        n: v for n, v in source.rows.values.items() if n in used and source.types[n] in _NUMBERS
    }


def outlying_values(trials: Trials, source: TypedSource) -> Iterator[Note]:
    sandbox, typed, numbers = trials.sandbox, source.rows, _numbers(trials, source)
    rows, species = typed.well_formed, typed.values.get("species", "0")
    for odd in outlying(
        sandbox.connection, rows, numbers, numbers, species, sandbox.cache, typed.digest
    ):
        with if_it_runs():
            if effect := _effect(trials, source, odd):
                yield Note(
                    "outlying_values",
                    f"{source.files[odd.file_number].table.name}, line {odd.line}: {odd.told}. "
                    f"With the usual {odd.usual:,.10g} instead, {effect}.",
                )


def _effect(trials: Trials, source: TypedSource, odd: Outlying) -> str | None:
    """None if the query makes the values NULL or 0 itself, or uses them only as labels."""
    column = identifier(odd.column)

    def with_value(value: str) -> Totals:
        new = f"if({is_among(column, odd.values)}, ({value})::{source.types[odd.column]}, {column})"
        edit = f"select * replace ({new} as {column}) from {{}}"
        return trials.edited({source.source.name: edit})

    is_counted = (
        differ(trials.actual, empty := with_value("null"))
        and differ(trials.actual, with_value("0"))
        and differ(empty, with_value(f"2 * {column}"))
    )
    if is_counted and differ(trials.actual, usual := with_value(repr(odd.usual))):
        return trials.told(usual)
    return None


def subtotals(trials: Trials, source: TypedSource) -> Iterator[Note]:
    """Rows that are called a total, and are larger than the rest: a total length is no sum."""
    sandbox, typed = trials.sandbox, source.rows
    numbers = list(_numbers(trials, source).values())
    worded = [n for n in typed.values if source.types[n] == "varchar" or typed.faults.get(n)]
    if not (numbers and worded):
        return
    is_total = " or ".join(f"regexp_full_match({cell(name)}, '{_TOTAL}')" for name in worded)
    rows = typed.well_formed
    means = "avg({0}) filter (is_total) >= 1.5 * avg({0}) filter (not is_total)"
    are_larger = " or ".join(means.format(f"v{at}") for at in range(len(numbers)))
    values = "".join(f", {value} as v{at}" for at, value in enumerate(numbers))
    search = f"""
        select count(*) filter (is_total), min((file_number, line)) filter (is_total)
        from (select file_number, line, ({is_total}) is true as is_total{values} {rows})
        having {are_larger}"""
    lines = f"select {source.file_name} as _file, line as _line {rows} and ({is_total})"
    with if_it_runs():
        key = typed.digest, "subtotals", numbers
        found = sandbox.cache.value(key, lambda: sandbox.connection.execute(search).fetchall())
        for count, (number, line) in found:
            without = trials.without({source.source.name: lines})
            # Subtotals and a grand total treble a sum. A query that loses more is about the totals.
            is_meant = any(without[name] < 0.3 * now for name, now in trials.actual.items())
            if differ(trials.actual, without) and not is_meant:
                yield Note(
                    "rows_like_totals",
                    f"{source.files[number].table.name}, line {line} is called a total"
                    f"{first_of(count)}. Without such rows, {trials.told(without)}.",
                )


def repeated_files(trials: Trials) -> Iterator[Note]:
    """Within a source, and among sources that have the same columns."""
    alike = defaultdict(list)
    for source in trials.sources:
        names = [n for n in source.rows.values if not _ROW_NUMBERS.fullmatch(n)]
        alike[frozenset((name, source.types[name]) for name in names)].append(source)
    for columns, group in alike.items():
        if columns:
            with if_it_runs():
                yield from _repeated_among(trials, group, dict(columns))


def _repeated_among(
    trials: Trials, sources: Sequence[TypedSource], types: dict[str, str]
) -> Iterator[Note]:
    sandbox, parts = trials.sandbox, []
    files: list[tuple[TypedSource, str, str]] = []
    for source in sources:
        hashed = row_hash({name: source.rows.values[name] for name in types}, types)
        parts.append(f"""
            select file_number + {len(files)} as file_number, line, {hashed} as row_hash
            {source.rows.well_formed}""")
        files += [(source, f.table.name, f.digest) for f in source.files.values()]
    rows, key = " union all ".join(parts), [source.rows.digest for source in sources]
    hashes = {number: digest for number, (_, _, digest) in enumerate(files)}
    names = {number: name for number, (_, name, _) in enumerate(files)}
    found = [
        copy
        for copy in copies(sandbox.connection, rows, key, hashes, sandbox.cache)
        if copy.is_whole or files[copy.file][0].source.options.files != "add"
    ]
    extra = defaultdict(list)
    for copy in found:
        extra[files[copy.file][0].source.name].append(f"""
            select {literal(names[copy.file])} as _file, line as _line from ({rows})
            semi join (from ({rows}) where file_number = {copy.original}) using (row_hash)
            where file_number = {copy.file}""")
    lines = {name: " union all ".join(selects) for name, selects in extra.items()}
    if found and differ(trials.actual, once := trials.without(lines)):
        others = first_of(len(found), "such files")
        told = f"{found[0].told(names)}{others}. Without the copies, {trials.told(once)}."
        yield Note("files_repeated", told)
