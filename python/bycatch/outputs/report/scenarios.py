"""The three catch scenarios by year, and what the base one is made of."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, product

from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Chart, Section, by_region, parts_by
from bycatch.outputs.report.mortality import gap_cautions, latest_table
from bycatch.outputs.report.plotting import BLUE, GREEN, INK, ORANGE, PURPLE, RED, SKY
from bycatch.outputs.report.year_charts import Panel, Series, paired_chart
from bycatch.outputs.tables.labels import UNOBSERVED, method_name, region_name, title
from bycatch.outputs.tables.scenarios import scenario_rows, scenario_table
from bycatch.outputs.tables.table import Column, Table, amount, named, readable, withheld_note
from bycatch.outputs.tables.units import in_unit

_BASES = {
    "back_calculated": "back-calculated",
    "estimated": "estimated",
    "observed": "research sets",
    "reported": "reported",
}
_POOLINGS = {
    "pooled": "one rate pooled over all observed years",
    "annual": "each year's own rate",
    "filled": "each year's own rate, or the reference years' mean in years with 5 sets or fewer",
    "stratified": "the rate of each cell's own pool",
    "partial": "what was counted plus a partially pooled rate for the rest of the effort",
}
Look = tuple[str | None, str]  # hatching and colour


def scenarios_section(release: Release) -> Section:
    totals = [row for of in scenario_rows(release).values() for row in of]
    parts = release.rows("catch_scenarios")
    sources = sorted({(part["fishery"], part["basis"]) for part in parts}, key=_source_order)
    looks = product([None, "....", "xxxx"], [BLUE, ORANGE, GREEN, PURPLE, RED, SKY])
    look_of = dict(zip(sources, cycle(looks)))
    parts_of = grouped(parts, "species")
    leads = "total_mortality" not in release.relations

    def blocks(name: str, rows: list[Row]) -> Iterator[Block]:
        yield from gap_cautions(parts_of[name]) if leads else []
        yield from _blocks(name, rows, parts_of[name], look_of, release.catch_unit_of(name))

    heading = "Total dead" if leads else "Catch scenarios"
    about = _explanation(release, {basis for _, basis in sources})
    latest = [latest_table(release, "total", totals)] if leads and totals else []
    return Section("total", heading, about, latest, parts_by("species", totals, blocks))


def _source_order(source: tuple[str, str]) -> tuple[bool, str, str]:
    return source[1] != "estimated", *source


def _explanation(release: Release, bases: set[str]) -> str:
    method, pooling = release.settings["method"], release.settings["pooling"]
    text = "Total dead is dead discards plus the live discards that die after release."
    if "estimated" in bases:
        text += (
            f" Commercial discards are estimated by the {method_name(method)} method, with "
            f"{_POOLINGS[pooling]}. The low and high scenarios pair their 95% bounds with the low "
            "and high mortality rates: they are not a confidence interval of the total."
        )
        if release.settings["expand"] == "unobserved":
            text += f" {UNOBSERVED}"
    if "back_calculated" in bases:
        text += (
            " Years before the first estimate lie on a straight line from 0 in "
            f"{release.settings['back_calculate_from']}."
        )
    return text


def _blocks(
    species: str, rows: list[Row], parts: list[Row], look_of: dict[tuple[str, str], Look], unit: str
) -> Iterator[Block]:
    regions = by_region(rows)
    parts_in = grouped((part for part in parts if part["scenario"] == "base"), "region")
    axis, band, pairs = f"Total dead ({unit})", "Low to high scenario", []
    for region, of in regions.items():
        total = Series("Base scenario", of, "base", INK, bounds=("low", "high"), band_label=band)
        upper, bars = Panel(region_name(region), axis, [total]), _bars(parts_in[region], look_of)
        pairs.append((upper, Panel(f"{upper.title}: parts", axis, list(bars), whole=total)))
    incomplete = any(not is_known(row["base"]) for row in rows)
    yield Chart(
        paired_chart(pairs),
        f"{title(species)}: total dead by year, and the parts of the base scenario. Solid bars are "
        "dead discards, and pale bars post-release deaths. Each panel has its own scale.",
        [*["Bars in shaded years are incomplete."] * incomplete, *withheld_note(rows)],
    )
    shown = [row for of in regions.values() for row in of]
    yield replace(scenario_table(species, shown, unit), folded=True)
    yield _parts_table(species, [part for region in regions for part in parts_in[region]], unit)


def _bars(parts: list[Row], look_of: dict[tuple[str, str], Look]) -> Iterator[Series]:
    sources = grouped(parts, "fishery", "basis")
    for source in sorted(sources, key=_source_order):
        (fishery, basis), (hatch, colour) = source, look_of[source]
        name, style = f"{title(fishery)}, {_BASES[basis]}", {"hatch": hatch}
        yield Series(name, sources[source], "dead_discards", colour, "bars", style=style)
        pale = {**style, "alpha": 0.45}
        yield Series(name, sources[source], "post_release_deaths", colour, "bars", style=pale)


def _parts_table(species: str, parts: list[Row], unit: str) -> Table:
    return Table(
        f"{title(species)}: the base scenario by fishery and basis, {in_unit(unit)}.",
        [
            *named("region", "fishery", "basis", "year"),
            amount("dead_discards", "Dead discards", unit),
            amount("live_discards", "Live discards", unit),
            Column("mortality_rate", "Mortality rate", 3),
            amount("total_dead", "Total dead", unit),
        ],
        [readable(part) | {"basis": _BASES[part["basis"]]} for part in parts],
        folded=True,
    )
