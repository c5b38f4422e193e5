"""Signs in a query's result that it has lost, doubled or respelt what its sources have."""

from collections.abc import Iterator
from itertools import pairwise, product

from bycatch.database import literal
from bycatch.feeds.indices.feeds import USUAL_NAMES
from bycatch.feeds.queries.lost_rows import lost_in_joins
from bycatch.feeds.queries.repeated_keys import multiplied_in_joins
from bycatch.feeds.queries.source_notes import outlying_values, repeated_files, subtotals
from bycatch.feeds.queries.trials import Trials
from bycatch.feeds.tree import if_it_runs
from bycatch.sources.cells import cell
from bycatch.sources.formats.parquet import read_parquet
from bycatch.sources.notes import Note, first_of
from bycatch.sources.tables.infer import too_long
from bycatch.sources.tables.source import TypedSource

_CATCH_KEY = ("trip_id", "set_number", "species", "disposition")
_POSITIONS = (*USUAL_NAMES["latitude"], *USUAL_NAMES["longitude"])  # which an index reads as text
_MAKING_ROWS = {"unpivot", "unnest", "union", "range", "generate_series"}


def doubts(trials: Trials) -> Iterator[Note]:
    for source in trials.sources:
        for doubt in (_absent_columns, _codes_as_numbers, outlying_values, subtotals):
            yield from doubt(trials, source)
    yield from (repeated := list(repeated_files(trials)))
    yield from lost_in_joins(trials)
    yield from (multiplied := [] if repeated else list(multiplied_in_joins(trials)))
    # In the other feeds a row has a key, and the models see one that comes twice.
    if trials.feed.name == "observer_catch":
        yield from () if multiplied else _multiplied_catch(trials)
        for source in () if repeated else trials.sources:
            yield from _resent_catch(trials, source)
    yield from _unpivoted_away(trials)


def _unpivoted_away(trials: Trials) -> Iterator[Note]:
    """Empty cells, in lines without a bad cell, unless the query says `exclude nulls`."""
    if "unpivot" not in trials.query.words or ("exclude", "nulls") in pairwise(trials.query.words):
        return
    tree, lost = trials.tree(), 0
    with trials.sandbox.views.edited({}, without_bad_lines=True):
        for node, ctes, _ in tree.parts("PIVOT"):
            if node["unpivot_names"] and not node["include_nulls"]:
                with if_it_runs():  # one that needs more of the query than its `with`
                    cells = tree.count(node | {"include_nulls": True}, ctes)
                    lost += cells - tree.count(node, ctes)
    if lost:
        detail = f"unpivot drops {lost:,} empty cells, which then count as no catch."
        yield Note("empty_cells_unpivoted", f"{trials.query.file}: {detail}")


def _absent_columns(trials: Trials, source: TypedSource) -> Iterator[Note]:
    """Those that the query names or passes on, and only some of a source's files have."""
    for table in (file.table for file in source.files.values()):
        if absent := [n for n in trials.used(source) if n not in table.header.positions]:
            yield Note(
                "absent_columns",
                f"{table.name} has no {', '.join(absent)}, which {trials.query.file} reads as "
                "empty. Other files of that source have it.",
            )


def _codes_as_numbers(trials: Trials, source: TypedSource) -> Iterator[Note]:
    """As numbers, the areas 27.1 and 27.10 are one."""
    codes = [
        column.name
        for column in trials.feed.columns
        if column.kind in ("text", "serial")
        and column.name not in _POSITIONS
        and column.name in trials.given
        and trials.given[column.name][1] == "DOUBLE"
    ]
    numbers = [name for name in trials.used(source) if source.types[name] == "double"]
    for code, name in product(codes, numbers):
        is_given = f"""try_cast(replace(cell, ',', '.') as double)
            in (select try_cast({cell(code)} as double) {_rows(trials)})"""
        ends_in_zero = r"regexp_full_match(cell, '\d+[.,]\d*[1-9]0+')"
        if trials.feed.is_of_index:
            # An index looks nothing up, so only two levels that become one do harm.
            ends_in_zero += " and rtrim(cell, '0') in (select cell from written_cells)"
        for loss, test in (("its last zero", ends_in_zero), ("digits", too_long("cell"))):
            if found := source.first_cell(trials.connection, name, f"{test} and {is_given}"):
                detail = f"{found} loses {loss} as the {code} of {trials.query.file}."
                yield Note("codes_read_as_numbers", detail + source.retyping(name, "text"))


def _multiplied_catch(trials: Trials) -> Iterator[Note]:
    """Joins that each find one row cannot give more rows than the longest table has."""
    most = max((source.row_count for source in trials.sources), default=0)
    words = set(trials.query.words)
    if "join" not in words or words & _MAKING_ROWS or trials.cells.rows <= most:
        return
    ((copies, place),) = trials.connection.execute(f"""
        select sum(copies - 1), min_by(_file || ', line ' || _line, (_file, _line))
        from (select *, count(*) as copies {_rows(trials)} group by all having copies > 1)
    """).fetchall()
    if copies:
        yield Note(
            "query_rows_repeated",
            f"{trials.query.file} gives {trials.cells.rows:,} rows from tables of at most "
            f"{most:,}, with copies of {place or 'some'}. Look for a key that repeats in a "
            "joined table.",
        )


def _resent_catch(trials: Trials, source: TypedSource) -> Iterator[Note]:
    if len(source.files) < 2 or source.source.options.files == "add":
        return
    key = ", ".join(cell(name) for name in _CATCH_KEY if name in trials.given)
    files = ", ".join(map(literal, source.source.files))
    repeats = trials.connection.execute(f"""
        select {cell("trip_id")} as trip, min(_file), max(_file), count(distinct trip) over ()
        {_rows(trials)} where _file in ({files})
        group by {key} having min(_file) < max(_file) order by all limit 1
    """).fetchall()
    for trip, first, second, trips in repeats:
        yield Note(
            "query_rows_repeated",
            f"{first} and {second} both have catch of the same set and species in trip {trip}"
            f"{first_of(trips, 'trips')}. If it was sent again, keep its last copy: see "
            "docs/sources.md. If the files add up, set "
            f"`feeds: {{{source.source.name}: {{files: add}}}}` in bycatch.yml.",
        )


def _rows(trials: Trials) -> str:
    return f"from {read_parquet(trials.cells.path)}"
