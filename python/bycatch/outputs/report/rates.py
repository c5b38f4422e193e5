"""How much the rates depend on the pooling."""

from collections.abc import Iterator
from functools import partial

from bycatch.outputs.release import Release, Row, grouped
from bycatch.outputs.report.content import Chart, Section, by_region, parts_by
from bycatch.outputs.report.plotting import BLUE, GREEN, INK, RED
from bycatch.outputs.report.year_charts import Panel, Series, paired_chart
from bycatch.outputs.tables.labels import method_name, region_name, title, words
from bycatch.outputs.tables.table import withheld_note
from bycatch.outputs.tables.units import ANIMALS

_BOUNDS = ("rate_lower_95", "rate_upper_95")


def rates_section(release: Release) -> Section:
    # A model has no pooled rate, and a section of its own.
    method = "ratio" if release.settings["method"] == "model" else release.settings["method"]
    estimates = [
        row
        for pooling in ("annual", "pooled", "stratified", "partial")
        for row in release.rows("discard_estimates", method=method, pooling=pooling)
    ]
    about = (
        f"Rates by the {method_name(method)} method, from commercial sets. A pooled rate is "
        "steadier, but assumes that the rate has not changed. Bounds that reach the top of a panel "
        "are cut off there."
    )
    if release.settings["pooling"] == "partial":
        about += (
            " The partially pooled rate, which the totals use, follows the years' own rates as far "
            "as they are shown to differ."
        )
    parts = parts_by("species", estimates, partial(_rate_charts, release))
    return Section("rates", "Annual and pooled rates", about, parts=parts)


def _rate_charts(release: Release, species: str, rows: list[Row]) -> Iterator[Chart]:
    unit = release.catch_unit_of(species)
    for fishery, of_fishery in grouped(rows, "fishery").items():
        if all(row["rate"] is None for row in of_fishery):
            continue
        axis = f"{'Animals' if unit == ANIMALS else unit} {release.units[fishery].rate}"
        regions = by_region(_observed_period(of_fishery)).values()
        yield Chart(
            paired_chart([(_panel(of, "dead", axis), _panel(of, "live", axis)) for of in regions]),
            f"{title(species)}: rates of dead and live discards in the {words(fishery)} fishery. "
            "A year without observed sets has no annual rate.",
            withheld_note(of_fishery, "rate"),
        )


def _observed_period(rows: list[Row]) -> list[Row]:
    years = [row["year"] for row in rows if row["pooling"] == "annual" and row["rate"] is not None]
    first, last = min(years, default=0), max(years, default=9999)
    return [row for row in rows if first <= row["year"] <= last]


def _panel(rows: list[Row], fate: str, axis: str) -> Panel:
    poolings = grouped((row for row in rows if row["fate"] == fate), "pooling")
    stratified, dashed = poolings.get("stratified", []), {"linestyle": "--"}
    series = [
        Series("Annual rate and 95% bounds", poolings["annual"], "rate", RED, "points", _BOUNDS),
        Series(
            "Pooled rate", poolings["pooled"], "rate", BLUE, "line", _BOUNDS, "Pooled 95% bounds"
        ),
        Series("Stratified discards ÷ effort", stratified, "rate", GREEN, style=dashed),
        Series("Partially pooled rate", poolings.get("partial", []), "rate", INK),
    ]
    return Panel(f"{region_name(rows[0]['region'])}: {fate}", axis, series, cut_bounds=True)
