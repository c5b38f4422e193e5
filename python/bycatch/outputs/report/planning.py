"""How many trips to observe, and where, for the target CV."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from bycatch.outputs.release import Release, Row, grouped
from bycatch.outputs.report.content import Block, Chart, Part, Section, by_region, parts_by
from bycatch.outputs.report.planning_charts import Curves, allocation_chart, curves_chart
from bycatch.outputs.tables.labels import (
    region_name,
    spans,
    stratum_name,
    stratum_order,
    title,
    words,
)
from bycatch.outputs.tables.table import Column, Table, amount, named, percent, readable

_PLACES_DRAWN, _ROWS_OPEN = 40, 24


def planning_section(release: Release) -> Section:
    needs = release.rows("coverage_needs")
    if not needs:
        return Section("planning", "Planning observers")
    about = (
        "How many commercial trips to observe in a year for that year's ratio estimate of a "
        f"species' dead or live discards to have a CV of {needs[0]['target_cv']:g}. Trips are "
        "chosen at random or, where vessels are given, shared among that many random vessels. The "
        "plan assumes that the fleet, its catches and how much of a trip is watched stay as in "
        "the latest observed years. It covers sampling alone, and not the mortality rate."
    )
    fisheries = [
        Part(f"{name} fishery", title(name), list(_of_fishery(release, name, rows)))
        for name, rows in grouped(needs, "fishery").items()
    ]
    species = parts_by("species", needs, partial(_of_species, release))
    return Section("planning", "Planning observers", about, parts=[*fisheries, *species])


def _of_fishery(release: Release, fishery: str, needs: list[Row]) -> Iterator[Block]:
    whole = [row for row in needs if row["region"] == "combined"]
    years = spans(range(needs[0]["first_year"], needs[0]["last_year"] + 1))
    caption = f"{title(fishery)}: trips a year in all regions together, from those of {years}."
    yield _needs_table(caption, whole, ["species"], folded=len(whole) > _ROWS_OPEN)

    places = release.rows("observer_allocation", fishery=fishery)
    places.sort(key=lambda row: (row["region"], stratum_order(row["stratum"])))
    for row in places:
        names = region_name(row["region"]), stratum_name(row["stratum"])
        row["place"] = ", ".join(filter(None, names))
        if row["limiting_species"]:
            row["limit"] = f"{title(row['limiting_species'])}, {row['limiting_fate']}"
        row |= _whole(row, "vessels", "on_vessels") | {"percent": percent(row["coverage"])}
    planned = [row for row in places if row["trips"] is not None]
    if planned:
        most = sorted(planned, key=lambda row: -row["trips"])[:_PLACES_DRAWN]
        total = f"{math.ceil(sum(row['trips'] for row in planned)):,}"
        yield Chart(
            partial(allocation_chart, [row for row in planned if row in most]),
            f"{title(fishery)}: where to put the fewest trips, {total} a year, that meet the "
            "target for every species and fate that has been seen. The rarest decides: list those "
            "that matter under species: in bycatch.yml.",
            [f"The {len(most)} largest of {len(planned):,} are drawn."]
            * (len(most) < len(planned)),
        )
    if places:
        columns = [
            Column("place", "Where"),
            Column("fleet_trips", "Fleet's trips", 0),
            Column("trips_now", "Observed now", 1),
            Column("trips", "To observe", 0),
            Column("on_vessels", "On vessels", 0),
            Column("percent", "Coverage (%)", 1),
            Column("limit", "Set by"),
        ]
        caption = f"{title(fishery)}: the plan, in trips a year."
        yield Table(caption, columns, places, _notes(places, "place"), len(places) > _ROWS_OPEN)


def _of_species(release: Release, species: str, needs: list[Row]) -> Iterator[Block]:
    unit = release.catch_unit_of(species)
    curves = release.rows("coverage_curves", "coverage", species=species)
    points = grouped(curves, "fishery", "region", "fate")
    fisheries, panels, shown = grouped(needs, "fishery"), [], []
    for fishery, of_fishery in fisheries.items():
        regions = grouped(of_fishery, "region")
        for region in ["combined"] if len(regions) <= 2 else by_region(of_fishery):
            shown += regions[region]
            where = f"{title(fishery)}, {region_name(region, within=True)}"
            fates = [
                (row, points.get((fishery, region, row["fate"]), [])) for row in regions[region]
            ]
            panels.append(Curves(where if len(fisheries) > 1 else region_name(region), fates))
    if drawn := [panel for panel in panels if panel.column]:
        yield Chart(
            partial(curves_chart, drawn, unit),
            f"{title(species)}: the CV of a year's discards against the share of trips observed, "
            "on a log scale."
            + " Where neither fate was seen, the panel shows how much one year's sample could miss."
            * any(panel.column != "cv_of_ratio" for panel in drawn),
        )
    caption = f"{title(species)}: trips a year for each region's own estimate."
    keys = ["fishery", "region"] if len(fisheries) > 1 else ["region"]
    yield _needs_table(caption, shown, keys, folded=True)


def _needs_table(caption: str, needs: list[Row], keys: list[str], folded: bool) -> Table:
    units = sorted({words(row["catch_unit"]) for row in needs})
    rows = [readable(row) | {"percent": percent(row["coverage_needed"])} for row in needs]
    for row in rows:
        row["name"] = ", ".join(row[key] for key in (*keys, "fate"))
        row |= _whole(row, "trips_needed", "needed") | _whole(row, "vessels_needed", "on_vessels")
        if row["could_go_unseen"] is not None:
            row[f"unseen {words(row['catch_unit'])}"] = row["could_go_unseen"]
    columns = [
        *named(*keys, "fate"),
        Column("fleet_trips", "Fleet's trips", 0),
        Column("trips_now", "Observed now", 1),
        Column("cv_now", "CV now", 2),
        Column("needed", "Trips needed", 0),
        Column("on_vessels", "On vessels", 0),
        Column("percent", "Coverage needed (%)", 1),
        *(amount(f"unseen {unit}", f"Could go unseen ({unit})", unit) for unit in units),
    ]
    unseen = (
        "What could go unseen is the one-sided 95% limit of a year's discards, given that none "
        "was seen in any of these years."
    )
    notes = [unseen] if any(row["could_go_unseen"] is not None for row in rows) else []
    return Table(caption, columns, rows, [*notes, *_notes(rows, "name")], folded)


def _notes(rows: list[Row], name: str) -> list[str]:
    """Each sentence of the notes once, after the rows that it is about, or their number."""
    names = defaultdict(list)
    for row in rows:
        for sentence in re.split(r"(?<=\.) (?=[A-Z])", row["note"]) if row["note"] else ():
            names[sentence].append(row[name])
    return [
        f"{'; '.join(of) if len(of) <= 8 else f'{len(of)} rows'}: {sentence}"
        for sentence, of in names.items()
    ]


def _whole(row: Row, column: str, name: str) -> Row:
    """A part of a trip or vessel cannot be observed. Older warehouses have no vessels."""
    return {} if row.get(column) is None else {name: math.ceil(round(row[column], 6))}
