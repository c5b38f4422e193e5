"""The tables of `total_mortality`, which lead the report and the workbook."""

from bycatch.outputs.release import Release, Row, grouped
from bycatch.outputs.tables.labels import title
from bycatch.outputs.tables.scenarios import scenario_rows
from bycatch.outputs.tables.table import (
    Column,
    Table,
    amount,
    in_region_order,
    named,
    percent,
    readable,
    why_withheld,
    year_notes,
)
from bycatch.outputs.tables.units import in_unit

ALL = "all"  # the fishery that is the sum of the others
SOURCES = {"sampling": "Sampling", "years": "Other years' rates", "mortality": "Mortality rate"}


def total_rows(release: Release) -> dict[str, list[Row]]:
    """Of each species: its totals, with shares as percentages and the scenarios beside the sums."""
    scenarios = {
        (species, row["region"], ALL, row["year"]): row
        for species, rows in scenario_rows(release).items()
        for row in rows
    }
    totals = release.rows("total_mortality", "species, region, fishery, year")
    for row in totals:
        row.update({source: percent(row[f"{source}_share"]) for source in SOURCES})
        if beside := scenarios.get((row["species"], row["region"], row["fishery"], row["year"])):
            row.update(low=beside["low"], high=beside["high"], withheld=why_withheld([row, beside]))
    return grouped(totals, "species")


def total_tables(species: str, rows: list[Row], unit: str) -> dict[str, Table]:
    """The sum, and its fisheries if there are several."""
    about = f"{title(species)}: total dead {in_unit(unit)}, with its 95% interval"
    sums = [row for row in rows if row["fishery"] == ALL]
    parts = [row for row in rows if row["fishery"] != ALL]
    tables = {"Total": _table(f"{about}, and the low and high scenarios.", sums, unit)}
    if len(grouped(parts, "fishery")) > 1:
        tables["Fisheries"] = _table(f"{about}, by fishery.", parts, unit, "fishery")
    return tables


def _table(caption: str, rows: list[Row], unit: str, *keys: str) -> Table:
    columns = [
        *named("region", *keys, "year"),
        amount("total_dead", "Total Dead", unit),
        amount("lower_95", "Lower 95%", unit),
        amount("upper_95", "Upper 95%", unit),
        Column("cv", "CV", 3),
        amount("low", "Low Scenario", unit),
        amount("high", "High Scenario", unit),
        *(Column(source, f"{name} (%)", 0) for source, name in SOURCES.items()),
    ]
    shown = [readable(row) for row in in_region_order(rows)]
    notes = [
        "The percentages are each source's share of the variance. An empty cell is unknown, not 0.",
        *year_notes(shown, "region", "interval_note"),
    ]
    return Table(caption, columns, shown, notes, folded=True)
