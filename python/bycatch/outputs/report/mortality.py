"""The answer: total dead by year, how sure it is, and where the doubt comes from."""

from collections import defaultdict
from collections.abc import Iterator

from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import (
    Block,
    Caution,
    Chart,
    Link,
    Section,
    anchor,
    by_region,
    parts_by,
)
from bycatch.outputs.report.plotting import BLUE, GREEN, INK, ORANGE, PURPLE
from bycatch.outputs.report.year_charts import Panel, Series, paired_chart
from bycatch.outputs.tables.labels import listed, region_name, title
from bycatch.outputs.tables.scenarios import explain_gaps
from bycatch.outputs.tables.table import (
    Column,
    Table,
    amount,
    in_region_order,
    named,
    readable,
    withheld_note,
)
from bycatch.outputs.tables.totals import ALL, SOURCES, total_rows, total_tables
from bycatch.outputs.tables.units import ANIMALS

_FEW_SPECIES = 4
_SUMMED = ("stratified", "partial")
_COLOURS = {"sampling": PURPLE, "years": ORANGE, "mortality": GREEN}
_ABOUT = (
    "Total dead is dead discards plus the live discards that die after release. Its 95% interval "
    "is for that year's true total. It allows for observing only some trips, for how much years "
    "differ wherever a rate is borrowed from other years, and for the doubt in the mortality rate. "
    "The low and high scenarios are for sensitivity runs, and are not an interval."
)


def mortality_section(release: Release) -> Section:
    totals = total_rows(release)
    sums = [row for of in totals.values() for row in of if row["fishery"] == ALL]

    def blocks(species: str, rows: list[Row]) -> Iterator[Block]:
        if any(row["total_dead"] is None or row["high"] is None for row in rows):
            yield from gap_cautions(release.rows("catch_scenarios", species=species))
        unit = release.catch_unit_of(species)
        yield _chart(species, rows, unit)
        yield from total_tables(species, totals[species], unit).values()

    latest = [latest_table(release, "mortality", sums)] if sums else []
    return Section("mortality", "Total dead", _ABOUT, latest, parts_by("species", sums, blocks))


def _chart(species: str, rows: list[Row], unit: str) -> Chart:
    pairs = []
    dashed = {"linestyle": "--", "linewidth": 0.7, "markersize": 2}
    for region, of in by_region(rows).items():
        bounds = ("lower_95", "upper_95")
        total = Series("Total dead", of, "total_dead", BLUE, "line", bounds, "95% interval")
        ends = [
            Series("Low and high scenarios", of, end, INK, style=dashed) for end in ("low", "high")
        ]
        upper = Panel(region_name(region), f"Total dead ({unit})", [total, *ends])
        bars = [Series(name, of, key, _COLOURS[key], "bars") for key, name in SOURCES.items()]
        whole = Series("", of, "standard_error", INK)
        pairs.append((upper, Panel(f"{upper.title}: variance", "Share (%)", bars, whole)))
    return Chart(
        paired_chart(pairs),
        f"{title(species)}: total dead by year with its 95% interval, and each source's share of "
        "its variance. The table's notes say why a year has no interval.",
        withheld_note(rows, says="Withheld totals and intervals are not drawn"),
    )


def latest_table(release: Release, section: str, totals: list[Row]) -> Table:
    """Of rows of `total_mortality` or of the base scenario, with `low` and `high` added."""
    species, rows = grouped(totals, "species"), []
    units = {name: release.catch_unit_of(name) for name in species}
    unit, *others = sorted(set(units.values()), key=lambda u: (u == ANIMALS, u))
    for name, of_species in species.items():
        regions = list(by_region(of_species).values())
        for years in regions if len(species) <= _FEW_SPECIES else regions[:1]:
            latest = ([row for row in years if is_known(row["total_dead"])] or years)[-1]
            link = Link(title(name), anchor(section, name))
            rows.append(readable(latest) | {"species": link, "unit": units[name]})
    columns = [
        *named("species", "region", "year"),
        *([Column("unit", "Unit")] if others else []),
        amount("dead_discards", "Dead discards", unit),
        amount("post_release_deaths", "Post-release deaths", unit),
        amount("total_dead", "Total dead", unit),
        amount("lower_95", "Lower 95%", unit),
        amount("upper_95", "Upper 95%", unit),
        Column("cv", "CV", 2),
        amount("low", "Low scenario", unit),
        amount("high", "High scenario", unit),
    ]
    notes = [
        "All regions has a rate of its own, from the sets of every region, so it need not be the "
        "sum of the regions."
    ]
    measure = "its species' unit" if others else unit
    caption = f"The latest year that has a total, in {measure}, each figure rounded on its own."
    has_all = any(row["region"] == region_name("combined") for row in rows)
    is_sum = release.settings["pooling"] in _SUMMED or release.settings["method"] == "model"
    return Table(caption, columns, rows, notes if has_all and not is_sum else [])


def gap_cautions(parts: list[Row]) -> list[Caution]:
    """For one species' rows of `catch_scenarios`."""
    places = defaultdict(list)
    for region, of in grouped(in_region_order(parts), "region").items():
        for gap in explain_gaps(of, "base") or explain_gaps(of, "high"):
            places[gap].append(region_name(region, within=True))
    return [Caution(f"No total for {listed(where)} in {gap}") for gap, where in places.items()]
