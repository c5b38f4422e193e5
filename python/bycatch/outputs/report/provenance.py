"""What the numbers came from: the last refresh's changes, data quality, settings and files."""

import json
from collections.abc import Iterator
from typing import Any

import yaml

from bycatch.database import records, scalar
from bycatch.outputs.labels import listed, region_name, title, words
from bycatch.outputs.release import Release, Row
from bycatch.outputs.report.content import Block, Code, Section
from bycatch.outputs.tables import Column, Table
from bycatch.warehouse.summary import LARGEST_FIRST

_SHOWN = 25


def changes_section(release: Release) -> Section:
    refreshes = release.rows("refreshes")
    has_changes = len(refreshes) > 1 and "estimate_changes" in release.relations
    blocks = list(_changes(release, *refreshes[-2:])) if has_changes else []
    return Section("changes", "What the last refresh changed", blocks)


def quality_section(release: Release) -> Section:
    return Section("quality", "Data quality", list(_quality(release)))


def withheld_section(release: Release) -> Section:
    blocks = [
        "A figure appears only if at least three known vessels are behind it, and a catch only if "
        "none, or at least three, took it. More figures are withheld where the rest would give one "
        "away: all regions less one, all years less the others, a species group less its members, "
        "a total less its parts, or discards divided by the rate. Figures given in annual_effort "
        "and reported_discards name no vessels, so they are withheld, with all that depends on "
        "them.",
        "W in a table, and hatching in a chart, mark a withheld figure. It is not 0. Years with no "
        "catch are withheld less often than others, so the years shown are not a fair sample.",
        "Left out whole are single trips, sets and residuals, the details of data quality, file "
        "names and row counts, an index's filters, and the changes since the refresh before.",
    ]
    return Section("withheld", "What is withheld", blocks if release.public else [])


def sources_section(release: Release) -> Section:
    files = Table(
        "The files that the refresh read.",
        [
            *([Column("feed", "Feed")] if release.public else []),
            Column("file", "File"),
            Column("rows_read", "Rows read", 0),
            Column("rows_used", "Used", 0),
            Column("rows_superseded", "Superseded", 0),
            Column("rows_rejected", "Rejected", 0),
            Column("sha256", "SHA-256"),
        ],
        release.rows("feed_files"),
    )
    chosen = _that_are_set(release.settings)
    is_nested = any(isinstance(value, list | dict) for value in chosen.values())
    settings = yaml.safe_dump(
        chosen, sort_keys=False, allow_unicode=True, default_flow_style=None if is_nested else False
    )
    about = f"{release.source} These settings were in force."
    return Section("sources", "Settings and files", [about, Code(settings), files])


def _that_are_set(settings: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _that_are_set(value) if isinstance(value, dict) else value
        for key, value in settings.items()
        if value not in (None, [], {}) and key != "note"
    }


def _changes(release: Release, before: Row, now: Row) -> Iterator[Block]:
    def inputs(refresh: Row) -> dict[str, object]:
        settings = json.loads(refresh["settings"]).items()
        return {
            **{file["file"]: file["sha256"] for file in json.loads(refresh["files"] or "[]")},
            **{f"the setting {key}": value for key, value in settings},
            "the version of bycatch": refresh["version"],
        }

    old, new = inputs(before), inputs(now)
    changed = [name for name in sorted(old | new) if old.get(name) != new.get(name)]
    if len(changed) > _SHOWN:
        changed[_SHOWN:] = [f"{len(changed) - _SHOWN} more"]
    moved = scalar(release.connection, "select count(*) from estimate_changes")
    yield (
        f"Changed since refresh {before['refresh_id']} of {before['refreshed_at']:%Y-%m-%d %H:%M} "
        f"UTC: {listed(changed) if changed else 'no file or setting'}. Discard estimates that "
        f"moved, over all methods and poolings: {moved:,}. Changes to research counts, mortality "
        "rates and indices are not tracked."
    )
    rows = records(
        release.connection,
        f"""select *, 100 * relative_change as percent from estimate_changes
            where method = $method and pooling = $pooling order by {LARGEST_FIRST}""",
        {key: release.settings[key] for key in ("method", "pooling")},
    )
    if rows:
        yield Table(
            f"The {min(len(rows), _SHOWN)} largest of the {len(rows):,} changes to estimates that "
            "feed the scenarios, in numbers of animals.",
            [
                *(
                    Column(key, title(key))
                    for key in ("species", "fishery", "region", "fate", "year")
                ),
                Column("previous_discards", "Before", 1),
                Column("current_discards", "Now", 1),
                Column("percent", "Change (%)", 1),
            ],
            [
                row
                | {key: title(row[key]) for key in ("species", "fishery")}
                | {"region": region_name(row["region"])}
                for row in rows[:_SHOWN]
            ],
        )


def _quality(release: Release) -> Iterator[Block]:
    checks = release.rows("data_quality", "result desc, check_name")
    found = [
        row | {"check_name": title(row["check_name"])} for row in checks if row["result"] != "pass"
    ]
    if found:
        columns = [
            Column("check_name", "Check"),
            Column("result", "Result"),
            Column("rows_affected", "Rows", 0),
            Column("detail", "Found"),
            Column("what_to_do", "What to do"),
        ]
        yield Table("The checks that found something.", columns, found)
    if passed := [words(row["check_name"]) for row in checks if row["result"] == "pass"]:
        yield f"{len(passed)} of {len(checks)} checks found nothing: {listed(passed)}."
    if "rejected_rows" in release.relations:
        first = f"""
            select file, line, reason, count(*) over () as total from rejected_rows
            order by file, line limit {_SHOWN}"""
        if rows := records(release.connection, first):
            columns = [Column("file", "File"), Column("line", "Line"), Column("reason", "Reason")]
            yield Table(f"Rejected rows: {len(rows)} of {rows[0]['total']:,}.", columns, rows)
