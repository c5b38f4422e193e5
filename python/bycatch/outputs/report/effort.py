"""Fishing effort, the trips behind it, and how much of it was observed."""

from collections.abc import Iterator
from functools import partial

from bycatch.outputs.release import WITHHELD, Release, Row, grouped
from bycatch.outputs.report.content import Block, Chart, Part, Section, by_region, parts_by
from bycatch.outputs.report.plotting import BLUE, GREEN, ORANGE
from bycatch.outputs.report.year_charts import Panel, Series, year_chart
from bycatch.outputs.tables.labels import region_name, title, words
from bycatch.outputs.tables.table import (
    Column,
    Table,
    amount,
    named,
    percent,
    readable,
    why_withheld,
    withheld_note,
)

_RULES = {
    "rejected_row": "A row could not be read",
    "other_gear": "Gear of no fishery",
    "missing_effort": "Effort missing or 0",
    "conflicting_effort": "Rows disagree on effort",
    "unknown_area": "Unknown area",
    "multiple_regions": "More than one region",
    "too_many_sets": "Too many sets a day",
    "outlier": "Outlying effort",
    "not_targeted": "Too small a share of the target",
}
_SOURCES = {
    "logbook": ("Logbook, less research sets", BLUE),
    "annual_effort": ("Given in annual_effort", ORANGE),
    "mixed": ("Logbook and annual_effort", GREEN),
}


def effort_section(release: Release) -> Section:
    parts = parts_by("fishery", release.rows("fishing_effort"), _effort)
    if trips := release.rows("logbook_summary"):
        heading = "Trips at each filter"
        parts.append(Part(heading.lower(), heading, [_filters(release, trips)]))
    return Section("effort", "Effort", parts=parts)


def coverage_section(release: Release) -> Section:
    parts = parts_by("fishery", release.rows("observer_coverage"), partial(_coverage, release))
    return Section("coverage", "Observer coverage", parts=parts)


def _effort(fishery: str, rows: list[Row]) -> Iterator[Block]:
    unit, regions = words(rows[0]["effort_unit"]), by_region(rows)
    panels = [
        Panel(
            region_name(region),
            f"Effort ({unit})",
            [
                Series(_SOURCES[source][0], years, "effort", _SOURCES[source][1], "bars")
                for source, years in grouped(of, "effort_source").items()
            ],
            whole=Series("Effort", of, "effort", BLUE),
        )
        for region, of in regions.items()
    ]
    caption = f"{title(fishery)}: the commercial effort to which discard rates are applied."
    yield Chart(year_chart(panels), caption, withheld_note(rows, "effort"))
    columns = [
        *named("region", "year"),
        amount("logbook_effort", "Kept logbook trips", unit),
        amount("research_effort", "Research sets", unit),
        amount("effort", "Effort used", unit),
        Column("effort_source", "Source"),
    ]
    yield Table(f"{title(fishery)}: effort in {unit}.", columns, _listed(regions), folded=True)


def _filters(release: Release, rows: list[Row]) -> Table:
    fisheries = sorted({row["fishery"] for row in rows}, key=lambda name: (name is None, name))

    def line(rule: str, of: list[Row], left: list[Row]) -> Row:
        each = {
            str(place): _trips([row for row in of if row["fishery"] == fishery])
            for place, fishery in enumerate(fisheries)
        }
        return {"rule": rule, **each, "left": _trips(left), "withheld": why_withheld(of)}

    reasons = grouped(rows, "exclusion_reason")
    lines, left = [line("All logbook trips", rows, rows)], rows
    for reason in dict.fromkeys([*_RULES, *filter(None, reasons)]):
        left = [row for row in left if row["exclusion_reason"] != reason]
        rule = f"− {_RULES.get(reason) or title(reason)}"
        lines.append(line(rule, reasons.get(reason, []), left))
    lines.append(line("Kept", left, left))
    columns = [
        Column("rule", "Filter"),
        *(Column(str(i), title(name or "no fishery"), 0) for i, name in enumerate(fisheries)),
        Column("left", "Trips left", 0),
    ]
    cutoffs = [_cutoff(release, row) for row in release.rows("outlier_cutoffs")]
    caption = (
        "Logbook trips of all years that each filter removes. A trip counts once for each of its "
        "gears, under the first filter that it fails."
    )
    return Table(caption, columns, lines, cutoffs)


def _trips(rows: list[Row]) -> object:
    counts = [row["trips"] for row in rows]
    return WITHHELD if WITHHELD in counts else sum(counts)


def _cutoff(release: Release, row: Row) -> str:
    limits = {
        "sets": row["max_sets"],
        "hooks a set": row["max_hooks_per_set"],
        f"{release.units[row['fishery']].effort} a trip": row.get("max_effort"),
    }
    above = " or ".join(f"{limit:,.7g} {unit}" for unit, limit in limits.items() if limit)
    return f"In {words(row['fishery'])}, outlying effort is above {above}."


def _coverage(release: Release, fishery: str, rows: list[Row]) -> Iterator[Block]:
    for row in rows:
        row["percent"] = percent(row["coverage"])
    unit, regions = release.units[fishery].effort, by_region(rows)
    axis, name = f"Observed (% of {unit})", "Observed share of effort"
    panels = [
        Panel(region_name(region), axis, [Series(name, of, "percent", BLUE, "points")])
        for region, of in regions.items()
    ]
    caption = f"{title(fishery)}: the share of commercial effort that observers saw."
    yield Chart(year_chart(panels), caption, withheld_note(rows, "coverage"))
    columns = [
        *named("region", "year"),
        Column("observed_sets", "Observed sets", 0),
        *([amount("observed_effort", f"Observed {unit}", unit)] if unit != "sets" else []),
        amount("effort", f"All {unit}", unit),
        Column("percent", "Coverage (%)", 2),
    ]
    yield Table(f"{title(fishery)}: observer coverage.", columns, _listed(regions), folded=True)


def _listed(regions: dict[str, list[Row]]) -> list[Row]:
    return [readable(row) for rows in regions.values() for row in rows]
