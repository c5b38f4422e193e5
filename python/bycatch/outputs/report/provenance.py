"""What the numbers came from: data quality, settings and files."""

from collections.abc import Iterator
from typing import Any

import yaml

from bycatch.database import records
from bycatch.outputs.release import WITHHELD, Release
from bycatch.outputs.report.content import Block, Code, Section
from bycatch.outputs.tables.labels import title
from bycatch.outputs.tables.table import Column, Table, named

_SHOWN = 25


def quality_section(release: Release) -> Section:
    return Section("quality", "Data quality", blocks=list(_quality(release)))


def withheld_section(release: Release) -> Section:
    blocks = [
        "A figure appears only if at least three known vessels are behind it, and a catch only if "
        "none, or at least three, took it. More figures are withheld where the rest would give one "
        "away: all regions less one, all years less the others, a species group less its members, "
        "a total less its parts, or discards divided by the rate. A figure goes with any that it "
        "rests on, so an interval that weighs how years differ goes with any one of them. Figures "
        "given in annual_effort and reported_discards name no vessels, so unless they are marked "
        "as cleared they are withheld, with all that depends on them.",
        "W in a table, and hatching in a chart, mark a withheld figure. It is not 0. Years with no "
        "catch are withheld less often than others, so the years shown are not a fair sample.",
        "Left out whole are single trips, sets and residuals, the cells of strata, the plans for "
        "observers, the details of data quality, file names and row counts, an index's filters, "
        "and the changes since the refresh before.",
    ]
    return Section("withheld", "What is withheld", blocks=blocks if release.public else [])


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
    return Section("sources", "Settings and files", about, [Code(settings), files])


def _that_are_set(settings: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _that_are_set(value) if isinstance(value, dict) else value
        for key, value in settings.items()
        if value not in (None, [], {}) and key != "note"
    }


def _quality(release: Release) -> Iterator[Block]:
    every = release.rows("data_quality", "result desc, check_name")
    checks = [row for row in every if row["result"] is not WITHHELD]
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
    yield f"{len(checks) - len(found)} of the {len(checks)} checks in data_quality found nothing."
    if withheld := len(every) - len(checks):
        yield f"The results of {withheld} more, which weigh withheld figures, are withheld too."
    if "rejected_rows" in release.relations:
        first = f"""
            select file, line, reason, count(*) over () as total from rejected_rows
            order by file, line, reason limit {_SHOWN}"""
        if rows := records(release.connection, first):
            caption = f"Rejected rows: {len(rows)} of {rows[0]['total']:,}."
            yield Table(caption, named("file", "line", "reason"), rows)
