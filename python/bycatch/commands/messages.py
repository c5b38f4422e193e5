"""The summaries that `check` and `refresh` print."""

import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import Any

from bycatch.terminal import item, printable, table
from bycatch.warehouse.check import CheckResult
from bycatch.warehouse.hold import describe
from bycatch.warehouse.summary import TOTALS_SHOWN, Summary

Rows = Sequence[Mapping[str, Any]]

_COUNTS = ("read", "used", "superseded", "rejected")
_FIGURES = ("total_dead", "lower_95", "upper_95", "cv", "low", "high")


def _feeds(result: CheckResult | Summary) -> Iterator[str]:
    feeds: dict[str, Counter[str]] = defaultdict(Counter)
    for file in result.files:
        name = f"lookups/{file['feed']}" if file["file"].startswith("lookups/") else file["feed"]
        feeds[name].update({count: file[f"rows_{count}"] for count in _COUNTS})
    # What a query makes of a source's rows cannot be counted, only seen beside the feeds'.
    sources = [name for name in feeds if name.startswith("sources/")]
    rows: list[tuple[object, ...]] = [(n, float(feeds.pop(n)["read"]), "", "", "") for n in sources]
    rows += [(name, *(float(counts[c]) for c in _COUNTS)) for name, counts in feeds.items()]
    yield table(("rows of", *_COUNTS), rows, ",.0f")
    if result.trips:
        trips = list(map(_trips, result.trips))
        yield "\n" + table(("logbook trips of", "kept", "lost", "why"), trips, ",.0f")
    if result.rejected_rows:
        yield "\nRejected rows"
        yield from map(item, result.rejected_rows)
    if result.data_quality:
        yield "\nData quality"
    for check in result.data_quality:
        detail = textwrap.shorten(check["detail"], 400, placeholder=" ...")
        yield item(
            f"{check['result']}: {check['check_name'].replace('_', ' ')} "
            f"({check['rows_affected']:,}): {detail}. {check['what_to_do']}"
        )


def _trips(of: dict[str, Any]) -> tuple[str, float, float, str]:
    why = ", ".join(f"{count:,} {reason}" for reason, count in of["reasons"].items())
    return of["fishery"] or "(no fishery)", float(of["kept"]), float(of["lost"]), why


def describe_check(result: CheckResult) -> Iterator[str]:
    yield from _feeds(result)
    yield from (f"\nWarning: {printable(warning)}" for warning in result.warnings)
    if result.has_project:
        yield "\ndbt/ is not checked here. To try it, run `dbt build` in that folder."
    if doubt := _doubt(result):
        yield f"\n{doubt}"
    if result.held:
        yield "\nA refresh would be held unless given --accept, because the feeds shrank:"
        yield from map(item, describe(result.held))
    elif not doubt:
        yield "\nNothing here would stop a refresh."


def _doubt(result: CheckResult) -> str | None:
    """Why feeds that a refresh would take may still give wrong totals, or none."""
    count = sum(check["result"] == "warning" for check in result.data_quality)
    warnings = "the warning above" if count == 1 else f"the {count:,} warnings above"
    advice = f"Deal with {warnings} before you refresh." if count else "The table above says why."
    emptied = [of["fishery"] for of in result.trips if of["fishery"] and not of["kept"]]
    if result.trips and not any(of["kept"] for of in result.trips):
        return f"Every logbook trip is lost, so no total would have the logbook's effort. {advice}"
    if emptied:
        names = printable(", ".join(emptied))
        return f"Every logbook trip of {names} is lost, so no total would have its effort. {advice}"
    return f"The totals may be wrong or missing. {advice}" if count else None


def describe_totals(summary: Summary) -> Iterator[str]:
    totals = summary.total_mortality[:TOTALS_SHOWN]
    if not totals:
        return
    unit = unit_of(totals, summary.catch_unit)
    yield f"Total dead in {unit}, with its 95% interval and the low and high scenarios\n"
    shown = [
        row | {"cv": None if row["cv"] is None else Decimal(f"{row['cv']:.2f}")} for row in totals
    ]
    columns = {name: name for name in ("species", "year", *_FIGURES)}
    yield amounts_table(shown, columns, ["total_dead"], summary.catch_unit, 0) + "\n"
    notes = []
    if more := len(summary.total_mortality) - len(totals):
        notes.append(f"{more:,} more species are in total_mortality.")
    if any(row["upper_95"] is None for row in totals):
        notes.append("NULL is unknown, not 0: total_mortality.interval_note says why.")
    if notes:
        yield " ".join(notes) + "\n"


def unit_of(rows: Rows, usual: str) -> str:
    """To follow the word "in", above a table of these rows."""
    units = {row.get("catch_unit") or usual for row in rows}
    return printable(units.pop()) if len(units) == 1 else "each species' unit"


def amounts_table(
    rows: Rows, columns: Mapping[str, str], sizes: Sequence[str], usual: str, least: int
) -> str:
    """`columns` are headings by key. Each row names its unit, if they have several."""
    units = [row.get("catch_unit") or usual for row in rows]
    weighed = (row for row, unit in zip(rows, units, strict=True) if unit != "animals")
    digits = _digits((row[name] for row in weighed for name in sizes), least)
    cells = [[row[name] for name in columns] for row in rows]
    if len(set(units)) == 1:
        return table(list(columns.values()), cells, digits)
    with_units = [[*row, unit] for row, unit in zip(cells, units, strict=True)]
    return table([*columns.values(), "unit"], with_units, digits)


def _digits(figures: Iterable[float | None], least: int) -> str:
    """The format in which the smallest weight, in tonnes too, keeps two digits."""
    smallest = min((abs(figure) for figure in figures if figure), default=10)
    needed = min(1 - math.floor(math.log10(smallest)), 6)
    return f",.{max(needed, least)}f"


def describe_refresh(summary: Summary) -> Iterator[str]:
    if summary.status == "unchanged":
        yield (
            f"Up to date: feeds, lookups, settings and version are unchanged since refresh "
            f"{summary.refresh_id}. --force rebuilds anyway."
        )
        yield from (f"\nWarning: {printable(warning)}" for warning in summary.warnings)
        return
    yield from describe_totals(summary)
    yield from _feeds(summary)
    if summary.indices:
        yield "\nIndices"
    for index in summary.indices:
        fitted = f"fitted for {index['years_estimated']} years"
        outcome = f"not fitted: {index['reason']}" if index["reason"] else fitted
        yield item(f"{index['index_name']}: {outcome}")
    yield from _changes(summary)
    if summary.dbt:
        ran = (f"{n:,} {kind.replace('_', ' ')}{'s' * (n > 1)}" for kind, n in summary.dbt.items())
        yield f"\nBuilt dbt/: {', '.join(ran)}."
    if summary.accepted:
        yield "\nAccepted, and recorded in refreshes:"
        yield from map(item, describe(summary.accepted))
    yield from (f"\nWarning: {printable(warning)}" for warning in summary.warnings)
    yield f"\nPublished {summary.warehouse} (refresh {summary.refresh_id})."


def _changes(summary: Summary) -> Iterator[str]:
    unit = summary.catch_unit
    if summary.discard_estimates_changed:
        moved = summary.discard_estimates_changed
        yield f"\n{moved:,} estimates moved (see estimate_changes)."
    elif summary.refresh_id > 1 and not summary.totals_changed:
        yield "\nNo estimate moved." + " Indices are not compared." * bool(summary.indices)
    if summary.largest_changes:
        shown_in = unit_of(summary.largest_changes, unit)
        yield f"Of those behind the scenarios, these moved most, in {shown_in}:\n"
        key = ("fishery", "species", "fate", "region", "year")
        yield _before_and_now(summary.largest_changes, key, "discards", unit)
    if summary.totals_changed:
        yield f"\n{summary.totals_changed:,} scenario totals moved (see scenario_changes)."
    if summary.largest_total_changes:
        shown_in = unit_of(summary.largest_total_changes, unit)
        yield f"The main changes in total dead, in {shown_in}:\n"
        key_of_total = ("scenario", "species", "region", "year")
        yield _before_and_now(summary.largest_total_changes, key_of_total, "total_dead", unit)


def _before_and_now(
    changes: list[dict[str, Any]], key: tuple[str, ...], figure: str, unit: str
) -> str:
    figures = {f"previous_{figure}": "before", f"current_{figure}": "now"}
    return amounts_table(changes, {name: name for name in key} | figures, list(figures), unit, 1)
