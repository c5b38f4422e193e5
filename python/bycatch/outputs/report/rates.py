"""How much the estimates depend on the pooling and on the method."""

from collections.abc import Iterator

from bycatch.outputs.labels import METHODS, region_name, title, words
from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Chart, Part, Section, by_region
from bycatch.outputs.report.plotting import BLUE, GREEN, ORANGE, RED
from bycatch.outputs.report.year_charts import Panel, Series, paired_chart, year_chart
from bycatch.outputs.tables import Column, Table, rounded, withheld_note

_BOUNDS = ("lower_95", "upper_95")
_METHOD_LOOKS = {
    "delta_lognormal": (BLUE, "-"),
    "mean_ratio": (ORANGE, "--"),
    "ratio": (GREEN, ":"),
}
_CAUTIONS = {"few_positive_sets": "few positive sets", "dominant_set": "one set dominates"}


def rates_section(release: Release) -> Section:
    method = release.settings["method"]
    estimates = [
        row
        for pooling in ("annual", "pooled")
        for row in release.rows("discard_estimates", method=method, pooling=pooling)
    ]
    parts = [
        Part(species, title(species), charts, True)
        for species, rows in grouped(estimates, "species").items()
        if (charts := list(_rate_charts(release, species, rows)))
    ]
    about = (
        f"Rates by the {METHODS[method].lower()} method, from commercial sets. A pooled rate is "
        "steadier, but assumes that the rate has not changed. Bounds that reach the top of a panel "
        "are cut off there."
    )
    if release.public:
        about += " A year whose effort is withheld has no bounds."
    return Section("rates", "Annual and pooled rates", [about] if parts else [], parts)


def methods_section(release: Release) -> Section:
    pooling = release.settings["pooling"]
    compared = grouped(release.rows("method_comparison", pooling=pooling), "species")
    parts = [
        Part(species, title(species), list(_methods(species, rows)), True)
        for species, rows in compared.items()
        if any(row["ratio"] is not None for row in rows)
    ]
    about = (
        f"Commercial discards by each method, with {pooling} rates. The scenarios use the "
        f"{METHODS[release.settings['method']].lower()} method. The ratio weights each set by "
        "its effort, and the other two weight sets equally, so they differ where short and long "
        "sets have different rates."
    )
    return Section("methods", "Methods side by side", [about] if parts else [], parts)


def _rate_charts(release: Release, species: str, rows: list[Row]) -> Iterator[Chart]:
    for fishery, of_fishery in grouped(rows, "fishery").items():
        if all(row["rate"] is None for row in of_fishery):
            continue
        units = release.units[fishery]
        regions = by_region(_observed_period(of_fishery))
        dead, live = (
            [
                Panel(
                    f"{region_name(region)}: {fate}",
                    f"Animals {units.rate}",
                    _rates([row for row in of if row["fate"] == fate], units.per),
                    cut_bounds=True,
                )
                for region, of in regions.items()
            ]
            for fate in ("dead", "live")
        )
        yield Chart(
            paired_chart(dead, live),
            f"{title(species)}: rates of dead and live discards in the {words(fishery)} fishery. "
            "A year without observed sets has no annual rate.",
            withheld_note(of_fishery, "rate"),
        )


def _observed_period(rows: list[Row]) -> list[Row]:
    years = [row["year"] for row in rows if row["pooling"] == "annual" and row["rate"] is not None]
    first, last = min(years, default=0), max(years, default=9999)
    return [row for row in rows if first <= row["year"] <= last]


def _rates(rows: list[Row], per: float | None) -> list[Series]:
    """The warehouse's bounds are those of the discards, so they are divided by the effort."""

    def with_bounds(row: Row) -> Row:
        if per and all(is_known(row[name]) for name in ("effort", *_BOUNDS)) and row["effort"]:
            return row | {name: row[name] * per / row["effort"] for name in _BOUNDS}
        return row | dict.fromkeys(_BOUNDS)

    poolings = grouped(map(with_bounds, rows), "pooling")
    annual, pooled = poolings["annual"], poolings["pooled"]
    # A pooled rate has the same bounds in every year, whether or not the year has an effort.
    if bounded := [row for row in pooled if row["upper_95"] is not None]:
        pooled = [row | {name: bounded[0][name] for name in _BOUNDS} for row in pooled]
    return [
        Series("Annual rate and 95% bounds", annual, "rate", RED, "points", _BOUNDS),
        Series("Pooled rate", pooled, "rate", BLUE, "line", _BOUNDS, "Pooled 95% bounds"),
    ]


def _methods(species: str, rows: list[Row]) -> Iterator[Block]:
    panels, latest, drawn = [], [], []
    fisheries = grouped(rows, "fishery")
    for fishery, of_fishery in fisheries.items():
        for place, (region, of_region) in enumerate(by_region(of_fishery).items()):
            for fate, years in grouped(of_region, "fate").items():
                latest.append(_compared(([r for r in years if is_known(r["ratio"])] or years)[-1]))
                if place == 0:
                    drawn += years
                    series = [
                        Series(METHODS[method], years, method, colour, style={"linestyle": line})
                        for method, (colour, line) in _METHOD_LOOKS.items()
                    ]
                    name = f"{title(fishery)}, {region_name(region, within=True)}: {fate}"
                    panels.append(Panel(name, "Discards (animals)", series))
    caption = f"{title(species)}: dead and live discards by each method."
    yield Chart(year_chart(panels, 2), caption, withheld_note(drawn, "ratio"))
    columns = [
        *([Column("fishery", "Fishery")] if len(fisheries) > 1 else []),
        Column("region", "Region"),
        Column("fate", "Fate"),
        Column("year", "Year"),
        Column("m", "Positive sets", 0),
        *(Column(method, name, 0) for method, name in METHODS.items()),
        Column("caution", "Caution"),
    ]
    caption = (
        f"{title(species)}: discards and their 95% bounds in the latest year with an estimate."
    )
    yield Table(caption, columns, latest)


def _compared(row: Row) -> Row:
    shown = row | {"fishery": title(row["fishery"]), "region": region_name(row["region"])}
    for method in METHODS:
        figures = [row[method], *(row[f"{method}_{bound}"] for bound in _BOUNDS)]
        if all(map(is_known, figures)):
            shown[method] = "{:,.0f} ({:,.0f}–{:,.0f})".format(*map(rounded, figures))
    if cautions := [text for flag, text in _CAUTIONS.items() if row[flag] is True]:
        shown["caution"] = "; ".join(cautions)
    return shown
