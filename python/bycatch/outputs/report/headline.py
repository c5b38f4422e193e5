"""What the first section opens with: each species' latest total, and why any is missing."""

from collections.abc import Iterator

from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import Caution, Link, anchor, by_region
from bycatch.outputs.tables.gaps import explain_gaps
from bycatch.outputs.tables.labels import in_region_order, listed, region_name, title
from bycatch.outputs.tables.table import Column, Table, amount
from bycatch.outputs.tables.units import ANIMALS

_FEW_SPECIES = 4
_SUMMED = ("stratified", "partial")


def latest_table(release: Release, section: str, species: dict[str, list[Row]]) -> Table:
    """Of rows of `total_mortality` or of the base scenario, with `low` and `high` added."""
    rows, units = [], {name: release.catch_unit_of(name) for name in species}
    unit, *others = sorted(
        set(units.values()) or {release.catch_unit}, key=lambda u: (u == ANIMALS, u)
    )
    for name, of_species in species.items():
        regions = list(by_region(of_species).items())
        for region, years in regions if len(species) <= _FEW_SPECIES else regions[:1]:
            latest = ([row for row in years if is_known(row["total_dead"])] or years)[-1]
            link = Link(title(name), anchor(section, name))
            rows.append(
                latest | {"species": link, "region": region_name(region), "unit": units[name]}
            )
    columns = [
        Column("species", "Species"),
        Column("region", "Region"),
        Column("year", "Year"),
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


def gap_cautions(parts: list[Row]) -> Iterator[Caution]:
    """For one species' rows of `catch_scenarios`."""
    gaps = {
        region: explain_gaps(of, "base") or explain_gaps(of, "high")
        for region, of in grouped(parts, "region").items()
    }
    regions = in_region_order(gaps)
    for gap in dict.fromkeys(gap for region in regions for gap in gaps[region]):
        where = listed(region_name(name, within=True) for name in regions if gap in gaps[name])
        yield Caution(f"No total for {where} in {gap}")
