"""The answer: total dead by year, and what it is made of."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle, product

from bycatch.outputs.gaps import explain_gaps
from bycatch.outputs.labels import METHODS, listed, region_name, title, words
from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import (
    Block,
    Caution,
    Chart,
    Link,
    Part,
    Section,
    anchor,
    by_region,
)
from bycatch.outputs.report.plotting import BLUE, GREEN, INK, ORANGE, PURPLE, RED, SKY
from bycatch.outputs.report.year_charts import Panel, Series, paired_chart
from bycatch.outputs.tables import Column, Table, scenario_rows, scenario_table, withheld_note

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
}
_UNIT = "Total dead (animals)"
_FEW_SPECIES = 4
Look = tuple[str, str | None]  # colour and hatching


def scenarios_section(release: Release) -> Section:
    species = scenario_rows(release)
    parts = release.rows("catch_scenarios", scenario="base")
    sources = sorted({(part["fishery"], part["basis"]) for part in parts}, key=_source_order)
    looks = product([None, "....", "xxxx"], [BLUE, ORANGE, GREEN, PURPLE, RED, SKY])
    look_of = {source: look[::-1] for source, look in zip(sources, cycle(looks))}
    parts_of = grouped(parts, "species")
    return Section(
        "total",
        "Total dead",
        [_explanation(release, {basis for _, basis in sources}), _latest(species)]
        if species
        else [],
        [
            Part(name, title(name), list(_blocks(name, rows, parts_of[name], look_of)), True)
            for name, rows in species.items()
        ],
    )


def _total(rows: list[Row]) -> Series:
    return Series(
        "Base scenario",
        rows,
        "base",
        INK,
        bounds=("low", "high"),
        band_label="Low to high scenario",
    )


def _source_order(source: tuple[str, str]) -> tuple[bool, str, str]:
    return source[1] != "estimated", *source


def _explanation(release: Release, bases: set[str]) -> str:
    method, pooling = release.settings["method"], release.settings["pooling"]
    text = "Total dead is dead discards plus the live discards that die after release."
    if "estimated" in bases:
        text += (
            f" Commercial discards are estimated by the {METHODS[method].lower()} method, with "
            f"{_POOLINGS[pooling]}. The low and high scenarios pair their 95% bounds with the low "
            "and high mortality rates: they are not a confidence interval of the total."
        )
    if "back_calculated" in bases:
        text += (
            " Years before the first estimate lie on a straight line from 0 in "
            f"{release.settings['back_calculate_from']}."
        )
    return text


def _latest(species: dict[str, list[Row]]) -> Table:
    rows = []
    for name, of_species in species.items():
        regions = list(by_region(of_species).items())
        for region, years in regions if len(species) <= _FEW_SPECIES else regions[:1]:
            latest = ([row for row in years if is_known(row["base"])] or years)[-1]
            link = Link(title(name), anchor("total", name))
            rows.append(latest | {"species": link, "region": region_name(region)})
    columns = [
        Column("species", "Species"),
        Column("region", "Region"),
        Column("year", "Year"),
        Column("dead_discards", "Dead discards", 0),
        Column("post_release_deaths", "Post-release deaths", 0),
        Column("base", "Total dead", 0),
        Column("low", "Low", 0),
        Column("high", "High", 0),
    ]
    notes = [
        "All regions has a rate of its own, from the sets of every region, so it need not be the "
        "sum of the regions."
    ]
    caption = "The latest year that has a total, in animals, each figure rounded on its own."
    has_all = any(row["region"] == region_name("combined") for row in rows)
    return Table(caption, columns, rows, notes if has_all else [])


def _blocks(
    species: str, rows: list[Row], parts: list[Row], look_of: dict[tuple[str, str], Look]
) -> Iterator[Block]:
    regions, parts_in = by_region(rows), grouped(parts, "region")
    gaps = {region: tuple(explain_gaps(parts_in[region])) for region in regions}
    for gap in dict.fromkeys(gap for found in gaps.values() for gap in found):
        where = listed(region_name(name, within=True) for name in regions if gap in gaps[name])
        yield Caution(f"No total for {where} in {gap}")

    totals = [Panel(region_name(region), _UNIT, [_total(of)]) for region, of in regions.items()]
    makeup = [
        Panel(
            f"{region_name(region)}: parts",
            _UNIT,
            list(_bars(parts_in[region], look_of)),
            whole=_total(of),
        )
        for region, of in regions.items()
    ]
    incomplete = any(not is_known(row["base"]) for row in rows)
    yield Chart(
        paired_chart(totals, makeup),
        f"{title(species)}: total dead by year, and the parts of the base scenario. Solid bars are "
        "dead discards, and pale bars post-release deaths. Each panel has its own scale.",
        [*["Bars in shaded years are incomplete."] * incomplete, *withheld_note(rows)],
    )
    shown = [row for of in regions.values() for row in of]
    yield replace(scenario_table(species, shown), folded=True)
    yield _parts_table(species, [part for region in regions for part in parts_in[region]])


def _bars(parts: list[Row], look_of: dict[tuple[str, str], Look]) -> Iterator[Series]:
    sources = grouped(parts, "fishery", "basis")
    for source in sorted(sources, key=_source_order):
        (fishery, basis), (colour, hatch) = source, look_of[source]
        name, style = f"{title(fishery)}, {_BASES[basis]}", {"hatch": hatch}
        yield Series(name, sources[source], "dead_discards", colour, "bars", style=style)
        pale = {**style, "alpha": 0.45}
        yield Series(name, sources[source], "post_release_deaths", colour, "bars", style=pale)


def _parts_table(species: str, parts: list[Row]) -> Table:
    return Table(
        f"{title(species)}: the base scenario by fishery and basis, in numbers of animals.",
        [
            Column("region", "Region"),
            Column("fishery", "Fishery"),
            Column("basis", "Basis"),
            Column("year", "Year"),
            Column("dead_discards", "Dead discards", 0),
            Column("live_discards", "Live discards", 0),
            Column("mortality_rate", "Mortality rate", 3),
            Column("total_dead", "Total dead", 0),
        ],
        [
            part
            | {
                "region": region_name(part["region"]),
                "fishery": words(part["fishery"]),
                "basis": _BASES[part["basis"]],
            }
            for part in parts
        ],
        folded=True,
    )
