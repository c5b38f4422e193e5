"""The models of discards: whether they beat the ratio, how well they fit, and what they predict."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from bycatch.database import records
from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Caution, Chart, Section, by_region, parts_by
from bycatch.outputs.report.index_charts import residual_chart
from bycatch.outputs.report.plotting import BLUE, GREEN, INK, ORANGE
from bycatch.outputs.report.year_charts import Panel, Series, paired_chart, year_chart
from bycatch.outputs.tables.indices import FAMILY_NAMES
from bycatch.outputs.tables.labels import METHODS, region_name, title, words
from bycatch.outputs.tables.table import Column, Table, named, withheld_note

_OWN = "fishery = ? and species = ?"


def models_section(release: Release) -> Section:
    rows = release.rows("discard_estimates", method="model")
    terms = " + ".join(release.settings["model"]["terms"]) if rows else ""
    use = "feed" if release.settings["method"] == "model" else "do not feed"
    about = (
        f"Each model is fitted to the commercial sets with {terms or 'no terms'}, and predicts the "
        f"fleet's whole effort. These predictions {use} the scenarios. The bounds rest on trips or "
        "vessels, and widen where a model misses what a region's own sets caught. Those that "
        "reach the top of a panel are cut off there."
    )
    parts = parts_by("species", rows, partial(_blocks, release))
    return Section("models", "Models of discards", about, parts=parts)


def _blocks(release: Release, species: str, rows: list[Row]) -> Iterator[Block]:
    for fishery, estimates in grouped(rows, "fishery").items():
        subject = f"{title(species)}, {words(fishery)} fishery"
        fits = release.rows("model_fits", fishery=fishery, species=species)
        for fate, own in grouped(fits, "fate").items():
            yield from _verdict(f"{subject}, {fate} discards", own)
        if fits:
            yield _fits_table(subject, fits, release.catch_unit_of(species))
        yield _beside_design(release, subject, estimates)
        if "model_residuals" in release.relations:
            yield from _diagnostics(release, subject, [fishery, species])


def _name(family: str) -> str:
    return FAMILY_NAMES[family][0] if family in FAMILY_NAMES else family


def _verdict(subject: str, fits: list[Row]) -> Iterator[Block]:
    fit = next((row for row in fits if row["chosen"]), None)
    if not fit:
        yield Caution(f"{subject}: no model could be fitted: {fits[0]['reason']}.")
        return
    model, share = f"{subject}: the {_name(fit['family'])} model", fit["cv_error_over_ratio"]
    if not fit["m"]:
        yield f"{subject}: none was observed, so a model buys nothing here."
    elif share is None:
        yield f"{model} cannot be scored against the ratio, so nothing shows that it is better."
    elif fit["beats_ratio"]:
        yield f"{model} predicts left-out trips with {1 - share:.1%} less error than the ratio."
    else:
        yield (
            f"{model} buys nothing here. Its error on left-out trips is {share:.1%} of the plain "
            "ratio's, which is not clearly less."
        )
    if fit["is_biased"]:
        yield Caution(
            f"{model} expects {fit['fitted']:,.0f} on the observed sets, which had "
            f"{fit['observed']:,.0f}. Its totals are likely to be as far out."
        )


def _fits_table(subject: str, fits: list[Row], unit: str) -> Table:
    rows = [
        row | {"family": _name(row["family"]), "chosen": "chosen" if row["chosen"] else None}
        for row in fits
    ]
    columns = [
        *named("fate", "family"),
        Column("cv_error", f"Error ({unit} a trip)", 3),
        Column("cv_error_over_ratio", "÷ ratio's", 3),
        Column("log_likelihood", "Log likelihood", 1),
        Column("dispersion", "Dispersion", 3),
        Column("power", "Power", 2),
        Column("chosen", "Decision"),
    ]
    notes = [f"{title(r['fate'])}, {r['family']}: {r['reason']}." for r in rows if r["reason"]]
    caption = f"{subject}: the root mean square error of left-out trips, in cross-validation."
    return Table(caption, columns, rows, notes)


def _beside_design(release: Release, subject: str, estimates: list[Row]) -> Chart:
    key = {name: estimates[0][name] for name in ("fishery", "species")}
    others = grouped(
        release.rows("discard_estimates", pooling="annual", **key), "region", "fate", "method"
    )

    def panel(region: str, fate: str) -> Panel:
        own, bounds = others[region, fate, "model"], ("lower_95", "upper_95")
        series = [Series("Model", own, "discards", BLUE, "line", bounds, "Its 95% bounds")]
        for method, colour, line in (("ratio", GREEN, ":"), ("delta_lognormal", ORANGE, "--")):
            name, style = f"{METHODS[method]}, annual", {"linestyle": line}
            series += [Series(name, others[region, fate, method], "discards", colour, style=style)]
        axis = f"Discards ({release.catch_unit_of(key['species'])})"
        return Panel(f"{region_name(region)}: {fate}", axis, series, cut_bounds=True)

    pairs = [(panel(region, "dead"), panel(region, "live")) for region in by_region(estimates)]
    unknown = {row["interval_note"] for row in estimates if row["discards"] is None}
    return Chart(
        paired_chart(pairs),
        f"{subject}: the model's discards beside the design-based ones.",
        [*withheld_note(estimates, "discards"), *sorted(filter(is_known, unknown))[:5]],
    )


def _diagnostics(release: Release, subject: str, key: list[str]) -> Iterator[Chart]:
    from scipy.special import ndtri  # which a report without a model need not wait for

    sql = f"""
        select fate, year, sum(observed) as observed, sum(fitted) as fitted from model_residuals
        where {_OWN} and fitted is not null group by all order by all"""
    fates = grouped(records(release.connection, sql, key), "fate")
    fates = {fate: years for fate, years in fates.items() if any(r["observed"] for r in years)}
    panels = [
        Panel(
            title(fate),
            f"On observed sets ({release.catch_unit_of(key[1])})",
            [
                Series("Predicted", years, "fitted", BLUE),
                Series("Observed", years, "observed", INK, "points"),
            ],
        )
        for fate, years in fates.items()
    ]
    if panels:
        yield Chart(year_chart(panels, 2), f"{subject}: observed against predicted, by year.")
    sql = f"""
        select quantile_residual from model_residuals
        where {_OWN} and fate = ? and quantile_residual is not null order by all"""
    for fate in fates:
        (column,) = release.connection.execute(sql, [*key, fate]).fetchnumpy().values()
        if count := len(column):
            residuals = np.asarray(column, float), ndtri((np.arange(count) + 0.5) / count)
            yield Chart(
                partial(residual_chart, *residuals, "Quantile residual", "Sets"),
                f"{subject}: quantile residuals of {fate} discards. If the family were right, "
                "they would follow the line.",
            )
