"""What the last refresh changed."""

import json
from collections.abc import Iterator

from bycatch.database import records, scalar
from bycatch.outputs.release import Release, Row
from bycatch.outputs.report.content import Block, Section
from bycatch.outputs.tables.labels import listed
from bycatch.outputs.tables.table import Column, Table, amount, named, readable
from bycatch.outputs.tables.units import in_unit
from bycatch.warehouse.summary import LARGEST_FIRST
from bycatch.warehouse.versions.published import Differences

_SHOWN = 25


def changes_section(release: Release) -> Section:
    refreshes = release.rows("refreshes")
    has_changes = len(refreshes) > 1 and "estimate_changes" in release.relations
    blocks = list(_changes(release, *refreshes[-2:])) if has_changes else []
    return Section("changes", "What the last refresh changed", blocks=blocks)


def _changes(release: Release, before: Row, now: Row) -> Iterator[Block]:
    def facts(refresh: Row) -> dict[str, object]:
        files = {file["file"]: file["sha256"] for file in json.loads(refresh["files"] or "[]")}
        return {"inputs": files, "settings": json.loads(refresh["settings"])}

    changed = Differences.between(facts(before), facts(now)).names
    changed += ["the version of bycatch"] * (before["version"] != now["version"])
    if len(changed) > _SHOWN:
        changed[_SHOWN:] = [f"{len(changed) - _SHOWN} more"]
    moved = scalar(release.connection, "select count(*) from estimate_changes")
    yield (
        f"Changed since refresh {before['refresh_id']} of {before['refreshed_at']:%Y-%m-%d %H:%M} "
        f"UTC: {listed(changed) if changed else 'no file or setting'}. Discard estimates that "
        f"moved, over all methods and poolings: {moved:,}. Changes to indices are not tracked."
    )
    if "scenario_changes" in release.relations:
        totals = """scenario_changes where scenario = 'base'
            order by abs(coalesce(current_total_dead, 0) - coalesce(previous_total_dead, 0)) desc,
                species, region, year"""
        yield from _largest(release, totals, "total_dead", "the base scenario's total dead")
    estimates = f"""estimate_changes
        semi join warehouse.staging.stg_settings using (method, pooling) order by {LARGEST_FIRST}"""
    yield from _largest(release, estimates, "discards", "estimates that feed the scenarios")


def _largest(release: Release, source: str, figure: str, about: str) -> Iterator[Table]:
    select = "select *, 100 * relative_change as percent, count(*) over () as changes"
    rows = records(release.connection, f"{select} from {source} limit {_SHOWN}")
    rows = [readable(row) | {"unit": release.catch_unit_of(row["species"])} for row in rows]
    units = sorted({row["unit"] for row in rows})
    columns = [
        *named("species", "fishery", "region", "fate", "year"),
        amount(f"previous_{figure}", "Before", *units, digits=1),
        amount(f"current_{figure}", "Now", *units, digits=1),
        *[Column("unit", "Unit")] * (len(units) > 1),
        Column("percent", "Change (%)", 1),
    ]
    if rows:
        caption = f"The {len(rows)} largest of the {rows[0]['changes']:,} changes to {about}"
        unit = in_unit(units[0]) if len(units) == 1 else "each in its species' unit"
        yield Table(f"{caption}, {unit}.", columns, rows)
