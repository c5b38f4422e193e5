"""How much the estimates depend on the method."""

from collections.abc import Iterator
from functools import partial

from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Chart, Section, by_region, parts_by
from bycatch.outputs.report.plotting import BLUE, GREEN, ORANGE
from bycatch.outputs.report.year_charts import Panel, Series, year_chart
from bycatch.outputs.tables.labels import METHODS, UNOBSERVED, method_name, region_name, title
from bycatch.outputs.tables.table import Column, Table, amount, named, readable, withheld_note

_BOUNDS = ("lower_95", "upper_95")
_METHOD_LOOKS = {
    "delta_lognormal": (BLUE, "-"),
    "mean_ratio": (ORANGE, "--"),
    "ratio": (GREEN, ":"),
}
_CAUTIONS = {"few_positive_sets": "few positive sets", "dominant_set": "one set dominates"}


def methods_section(release: Release) -> Section:
    # Only the ratio can be partially pooled.
    pooling = "annual" if release.settings["pooling"] == "partial" else release.settings["pooling"]
    rows = release.rows("method_comparison", pooling=pooling)
    about = (
        f"Commercial discards by each method, with {pooling} rates. The scenarios use the "
        f"{method_name(release.settings['method'])} method. The ratio weights each set by "
        "its effort, and the other two weight sets equally, so they differ where short and long "
        "sets have different rates."
    )
    if release.settings["expand"] == "unobserved":
        about += f" {UNOBSERVED}"
    parts = parts_by("species", rows, partial(_methods, release))
    return Section("methods", "Methods side by side", about, parts=parts)


def _methods(release: Release, species: str, rows: list[Row]) -> Iterator[Block]:
    if all(row["ratio"] is None for row in rows):
        return
    panels, latest, drawn = [], [], []
    unit = release.catch_unit_of(species)
    fisheries = grouped(rows, "fishery")
    for fishery, of_fishery in fisheries.items():
        for place, (region, of_region) in enumerate(by_region(of_fishery).items()):
            for fate, years in grouped(of_region, "fate").items():
                estimated = [row for row in years if is_known(row["ratio"])]
                latest.append(_compared((estimated or years)[-1], amount("", "", unit)))
                if place == 0:
                    drawn += years
                    series = [
                        Series(METHODS[method], years, method, colour, style={"linestyle": line})
                        for method, (colour, line) in _METHOD_LOOKS.items()
                    ]
                    name = f"{title(fishery)}, {region_name(region, within=True)}: {fate}"
                    panels.append(Panel(name, f"Discards ({unit})", series))
    caption = f"{title(species)}: dead and live discards by each method."
    yield Chart(year_chart(panels, 2), caption, withheld_note(drawn, "ratio"))
    columns = [
        *([Column("fishery", "Fishery")] if len(fisheries) > 1 else []),
        *named("region", "fate", "year"),
        Column("m", "Positive sets", 0),
        *(amount(method, name, unit) for method, name in METHODS.items()),
        Column("caution", "Caution"),
    ]
    caption = (
        f"{title(species)}: discards, in {unit}, and their 95% bounds in the latest year with an "
        "estimate."
    )
    yield Table(caption, columns, latest)


def _compared(row: Row, figure: Column) -> Row:
    shown = readable(row)
    for method in METHODS:
        figures = [row[method], *(row[f"{method}_{bound}"] for bound in _BOUNDS)]
        if all(map(is_known, figures)):
            shown[method] = "{} ({}–{})".format(*map(figure.text, figures))
    if cautions := [text for flag, text in _CAUTIONS.items() if row[flag] is True]:
        shown["caution"] = "; ".join(cautions)
    return shown
