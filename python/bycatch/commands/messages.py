"""The summaries that `check` and `refresh` print."""

import textwrap
from collections import Counter, defaultdict
from collections.abc import Iterator

from bycatch.terminal import item, table
from bycatch.warehouse.check import CheckResult
from bycatch.warehouse.summary import Summary

_COUNTS = ("read", "used", "superseded", "rejected")


def describe_feeds(result: CheckResult | Summary) -> Iterator[str]:
    feeds: dict[str, Counter[str]] = defaultdict(Counter)
    for file in result.files:
        name = file["feed"] if file["file"].startswith("feeds/") else f"lookups/{file['feed']}"
        feeds[name].update({count: file[f"rows_{count}"] for count in _COUNTS})
    rows = [(name, *(float(counts[c]) for c in _COUNTS)) for name, counts in feeds.items()]
    yield table(("rows of", *_COUNTS), rows, ",.0f")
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


def describe_refresh(summary: Summary) -> Iterator[str]:
    if summary.status == "unchanged":
        yield (
            f"Up to date: feeds, lookups, settings and version are unchanged since refresh "
            f"{summary.refresh_id}. --force rebuilds anyway."
        )
        return
    yield from describe_feeds(summary)
    if summary.indices:
        yield "\nIndices"
    for index in summary.indices:
        fitted = f"fitted for {index['years_estimated']} years"
        outcome = f"not fitted: {index['reason']}" if index["reason"] else fitted
        yield item(f"{index['index_name']}: {outcome}")
    if summary.estimates_changed:
        yield f"\n{summary.estimates_changed:,} estimates moved (see estimate_changes)."
    elif summary.refresh_id > 1:
        yield "\nNo estimate moved."
    if summary.largest_changes:
        yield "Of those behind the scenarios, these moved most:\n"
        key = ("fishery", "species", "fate", "region", "year")
        rows = [
            (*(change[k] for k in key), change["previous_discards"], change["current_discards"])
            for change in summary.largest_changes
        ]
        yield table((*key, "before", "now"), rows, ",.1f")
    yield from (f"\nWarning: {warning}" for warning in summary.warnings)
    yield f"\nPublished {summary.warehouse} (refresh {summary.refresh_id})."
