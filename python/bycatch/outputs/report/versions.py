"""Today's totals beside each frozen version's, and why they have moved since the latest."""

from collections.abc import Iterator
from functools import partial
from itertools import cycle

from bycatch.outputs.release import Release, Row, grouped
from bycatch.outputs.report.content import Block, Caution, Chart, Section, parts_by
from bycatch.outputs.report.plotting import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, RED, SKY
from bycatch.outputs.report.year_charts import Panel, Series, year_chart
from bycatch.outputs.tables.labels import region_name, title, words
from bycatch.outputs.tables.table import Column, Table, amount
from bycatch.outputs.tables.units import in_unit

_CAUSES = {
    "from_effort": ("Effort", BLUE),
    "from_rate": ("Discard rate", ORANGE),
    "from_mortality": ("Mortality", GREEN),
    "from_other": ("Other", GREY),
}
_ABOUT = (
    "A frozen version keeps the figures of one refresh for good. Each change in total dead since "
    "is shared among effort, discards per unit of effort, and the share of live discards that die, "
    "with none of them taken first. Other is new years, reported discards, research counts and "
    "back-calculation. These figures are for all regions and fisheries together, and "
    "version_changes has each."
)


def versions_section(release: Release) -> Section:
    versions = release.rows("versions", "frozen_at nulls first, refresh_id, version")
    whole = [row["version"] for row in versions if not row["fault"]]
    rows = release.rows("version_changes", "species, year", region="combined", fishery="all")
    listed: list[Block] = [
        Caution(f"versions/{row['version']} {row['fault']}") for row in versions if row["fault"]
    ]
    columns = [
        Column("version", "Version"),
        Column("frozen_at", "Frozen (UTC)"),
        Column("refresh_id", "Refresh"),
        Column("release", "Release of bycatch"),
    ]
    listed += [Table("The frozen versions.", columns, versions)] if versions else []
    parts = parts_by("species", rows, partial(_species, whole))
    return Section("versions", "Since the frozen versions", _ABOUT, listed, parts)


def _species(names: list[str], species: str, changes: list[Row]) -> Iterator[Block]:
    """`names` are the versions to draw, with the latest last."""
    found = grouped(changes, "version")
    versions = {name: found[name] for name in names if name in found}
    name, latest = list(versions.items())[-1]
    catch_unit = min(latest, key=lambda row: row["now"] is None)["catch_unit"]
    unit = words(catch_unit)
    series = [Series("Now", latest, "now", INK)]
    looks = zip(cycle([RED, PURPLE, SKY, ORANGE, GREEN, BLUE]), cycle(["--", ":", "-.", "--", ":"]))
    notes = []
    for (version, rows), (colour, dashes) in zip(reversed(versions.items()), looks, strict=False):
        if others := {row["frozen_catch_unit"] for row in rows} - {None, catch_unit}:
            notes.append(f"{version} is not drawn, because its unit was {words(others.pop())}.")
        else:
            style = {"linestyle": dashes, "linewidth": 1.2}
            series.append(Series(f"Version {version}", rows, "frozen", colour, style=style))
    # A year that only a version has is not an unknown one.
    today = Series("", [row for row in latest if row["change"] is None], "now", INK)
    panels = [Panel(region_name("combined"), f"Total dead ({unit})", series, today)]
    moved = [row for row in latest if _has_moved(row)]
    for heading, sign in (("What raised it", 1), ("What lowered it", -1)):
        parts = [
            {"year": row["year"]} | {key: max(sign * (row[key] or 0), 0) for key in _CAUSES}
            for row in moved
        ]
        if any(part[key] for part in parts for key in _CAUSES):
            bars = [Series(text, parts, key, hue, "bars") for key, (text, hue) in _CAUSES.items()]
            panels.append(Panel(f"{heading} since {name}", f"Total dead ({unit})", bars))
    caption = f"{title(species)}: total dead now and in each version"
    if len(panels) > 1:
        caption += f", and the causes of its change since {name}, each panel on its own scale"
    yield Chart(year_chart(panels), f"{caption}.", notes)
    if not moved:
        yield f"No total has moved since {name}."
        return
    columns = [
        Column("year", "Year"),
        *(amount(key, title(key), unit, digits=1) for key in ("frozen", "now", "change")),
        *(amount(key, text, unit, digits=1) for key, (text, _) in _CAUSES.items()),
    ]
    caption = f"{title(species)}: the years that have moved since {name}, {in_unit(unit)}."
    yield Table(caption, columns, moved, ["An empty cell is absent or unknown, not 0."], True)


def _has_moved(row: Row) -> bool:
    if row["change"] is None:
        return row["frozen"] is not None or row["now"] is not None
    return any(row[key] for key in _CAUSES)
