"""The tables of `total_mortality`, which lead the report and the workbook."""

from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.tables.labels import in_region_order, spans, title
from bycatch.outputs.tables.table import (
    Column,
    Table,
    amount,
    readable,
    scenario_rows,
    why_withheld,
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
        for source in SOURCES:
            share = row[f"{source}_share"]
            row[source] = 100 * share if is_known(share) else share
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
        tables["Fisheries"] = _table(f"{about}, by fishery.", parts, unit)
    return tables


def interval_notes(rows: list[Row]) -> list[str]:
    noted = (row for row in rows if is_known(row["interval_note"]))
    return [
        f"{spans(row['year'] for row in of)}: {note}"
        for note, of in grouped(noted, "interval_note").items()
    ]


def _table(caption: str, rows: list[Row], unit: str) -> Table:
    columns = [
        Column("region", "Region"),
        *([Column("fishery", "Fishery")] if rows[0]["fishery"] != ALL else []),
        Column("year", "Year"),
        amount("total_dead", "Total Dead", unit),
        amount("lower_95", "Lower 95%", unit),
        amount("upper_95", "Upper 95%", unit),
        Column("cv", "CV", 3),
        amount("low", "Low Scenario", unit),
        amount("high", "High Scenario", unit),
        *(Column(source, f"{name} (%)", 0) for source, name in SOURCES.items()),
    ]
    regions = grouped(rows, "region")
    shown = [readable(row) for region in in_region_order(regions) for row in regions[region]]
    notes = [
        "The percentages are each source's share of the variance. An empty cell is unknown, not 0.",
        *(
            f"{where}, {note}"
            for where, of in grouped(shown, "region").items()
            for note in interval_notes(of)
        ),
    ]
    return Table(caption, columns, shown, notes, folded=True)
