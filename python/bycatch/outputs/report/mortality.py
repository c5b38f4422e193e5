"""The answer: total dead by year, how sure it is, and where the doubt comes from."""

from collections.abc import Iterator

from bycatch.outputs.release import Release, Row
from bycatch.outputs.report.content import Block, Chart, Section, by_region, species_section
from bycatch.outputs.report.headline import gap_cautions, latest_table
from bycatch.outputs.report.plotting import BLUE, GREEN, INK, ORANGE, PURPLE
from bycatch.outputs.report.year_charts import Panel, Series, paired_chart
from bycatch.outputs.tables.labels import region_name, title
from bycatch.outputs.tables.table import why_withheld
from bycatch.outputs.tables.totals import ALL, SOURCES, total_rows, total_tables

_NAME = "mortality"
_COLOURS = {"sampling": PURPLE, "years": ORANGE, "mortality": GREEN}
_ABOUT = (
    "Total dead is dead discards plus the live discards that die after release. Its 95% interval "
    "is for that year's true total. It allows for observing only some trips, for how much years "
    "differ wherever a rate is borrowed from other years, and for the doubt in the mortality rate. "
    "The low and high scenarios are for sensitivity runs, and are not an interval."
)


def mortality_section(release: Release) -> Section:
    totals = total_rows(release)
    sums = {name: [row for row in of if row["fishery"] == ALL] for name, of in totals.items()}

    def blocks(species: str, rows: list[Row]) -> Iterator[Block]:
        if any(row["total_dead"] is None or row["high"] is None for row in rows):
            yield from gap_cautions(release.rows("catch_scenarios", species=species))
        unit = release.catch_unit_of(species)
        yield _chart(species, rows, unit)
        yield from total_tables(species, totals[species], unit).values()

    about: list[Block] = [_ABOUT, latest_table(release, _NAME, sums)]
    rows = (row for of in sums.values() for row in of)
    return species_section(_NAME, "Total dead", about, rows, blocks)


def _chart(species: str, rows: list[Row], unit: str) -> Chart:
    totals, shares = [], []
    dashed = {"linestyle": "--", "linewidth": 0.7, "markersize": 2}
    for region, of in by_region(rows).items():
        bounds = ("lower_95", "upper_95")
        total = Series("Total dead", of, "total_dead", BLUE, "line", bounds, "95% interval")
        ends = [
            Series("Low and high scenarios", of, end, INK, style=dashed) for end in ("low", "high")
        ]
        totals.append(Panel(region_name(region), f"Total dead ({unit})", [total, *ends]))
        bars = [Series(name, of, key, _COLOURS[key], "bars") for key, name in SOURCES.items()]
        whole = Series("", of, "standard_error", INK)
        shares.append(Panel(f"{region_name(region)}: variance", "Share (%)", bars, whole))
    reasons = why_withheld(rows)
    return Chart(
        paired_chart(totals, shares),
        f"{title(species)}: total dead by year with its 95% interval, and each source's share of "
        "its variance. The table's notes say why a year has no interval.",
        [f"Withheld totals and intervals are not drawn ({reasons})."] if reasons else [],
    )
