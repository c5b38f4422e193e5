"""Each abundance index: its series, how its terms were chosen, and how well it fits."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from bycatch.outputs.release import WITHHELD, Release, Row, grouped, is_known
from bycatch.outputs.report.content import Block, Caution, Chart, Section, p_value, parts_by
from bycatch.outputs.report.index_charts import (
    influence_chart,
    length_chart,
    residual_chart,
    square_chart,
)
from bycatch.outputs.report.plotting import BLUE, RED
from bycatch.outputs.report.year_charts import Panel, Series, year_chart
from bycatch.outputs.tables.indices import index_table
from bycatch.outputs.tables.labels import title, words
from bycatch.outputs.tables.table import Column, Table, named, percent, why_withheld, withheld_note

_SUBMODELS = {
    "binomial": "Presence (binomial)",
    "lognormal": "Positive catch rates (lognormal)",
    "gamma": "Positive catch rates (gamma)",
    "negative_binomial": "Catches (negative binomial)",
    "tweedie": "Catches (Tweedie)",
}
_DISPERSIONS = {"gamma": "dispersion", "negative_binomial": "θ", "tweedie": "φ"}
_TERM, _DF, _P = Column("term", "Term"), Column("df", "DF", 0), Column("p_value", "p", 4)
_AIC, _DECISION = Column("aic", "AIC", 1), Column("decision", "Decision")
_TYPE_3 = (
    "type 3 tests of each fit, by {test}",
    [Column("step", "Step"), _TERM, _DF, Column("statistic", "Statistic", 2), _P, _AIC, _DECISION],
)
_DEVIANCE = (
    "deviance as terms are added",
    [
        _TERM,
        _DF,
        Column("deviance", "Residual deviance", 1),
        Column("deviance_change", "Change", 1),
        Column("percent", "% of explained", 1),
        _P,
        _DECISION,
    ],
)
_RANDOM = (
    "likelihood-ratio tests of random terms",
    [
        _TERM,
        Column("minus_2_log_likelihood", "−2 log likelihood", 1),
        _AIC,
        Column("bic", "BIC", 1),
        Column("statistic", "Likelihood ratio", 2),
        _P,
        _DECISION,
    ],
)
_LAYOUTS = {"forward": _DEVIANCE, "interaction": _DEVIANCE, "random": _RANDOM}


def indices_section(release: Release) -> Section:
    parts = parts_by("index_name", release.rows("index_status"), partial(_blocks, release))
    return Section("indices", "Abundance indices", parts=parts)


def _blocks(release: Release, name: str, statuses: list[Row]) -> Iterator[Block]:
    (status,) = statuses
    unit = status["unit"]
    years = release.rows("abundance_indices", index_name=name)
    if status["status"] != "fitted":
        reason = status.get("reason") or "the cause is in the internal report"
        yield Caution(f"This index could not be fitted: {reason.rstrip('.')}.")
    if years and all(row["n"] is WITHHELD for row in years):
        yield Caution(f"This index is withheld ({why_withheld(years)}).")
        return
    if status["status"] == "fitted":
        yield _series(name, years)
        yield _models(release, status)
    elif years:
        nominal = Series("Nominal catch rate", years, "nominal", RED, "points")
        yield Chart(year_chart([Panel("", unit, [nominal])]), f"{title(name)}: nominal catch rate.")
    if years:
        yield index_table(status, years)
    yield from _selection(release, name)
    yield from _influence(release, name)
    yield from _residuals(release, name, status["family"].removeprefix("delta_"))

    bins = release.rows("index_length_frequencies", index_name=name)
    animals = release.settings["indices"][name].get("animals") or {}
    if shown := [row for row in bins if is_known(row["animals"])]:
        chart = partial(length_chart, shown, title(animals.get("length", "length")))
        notes = withheld_note(bins, says="Some length bins are withheld, and not drawn")
        yield Chart(chart, f"{title(name)}: length frequencies.", notes)
    elif bins:
        yield f"Length frequencies are withheld ({why_withheld(bins)})."

    squares = release.rows("index_squares", index_name=name)
    if shown := [row for row in squares if is_known(row["nominal"])]:
        caption = f"{title(name)}: nominal catch rate by one-degree square, over all years."
        notes = withheld_note(squares, says="Some squares are withheld, and not drawn")
        yield Chart(partial(square_chart, shown, unit), caption, notes)
    elif squares:
        yield f"Catch rates by square are withheld ({why_withheld(squares)})."


def _series(name: str, years: list[Row]) -> Chart:
    dots = {"marker": "o"}
    rings = {"marker": "D", "linestyle": "--", "linewidth": 1}
    bounds = ("lower_95", "upper_95")
    series = [
        Series(
            "Standardised index", years, "scaled_index", BLUE, "line", bounds, "95% bounds", dots
        ),
        Series("Nominal catch rate", years, "scaled_nominal", RED, style=rings),
    ]
    return Chart(
        year_chart([Panel("", "Relative abundance (mean = 1)", series)]),
        f"{title(name)}: the standardised index and the nominal catch rate, each scaled to a mean "
        "of 1.",
        withheld_note(years),
    )


def _models(release: Release, status: Row) -> Table:
    name = status["index_name"]
    variances = grouped(release.rows("index_variances", index_name=name), "submodel")
    of_catch = status["family"].removeprefix("delta_")
    prefixes = {"binomial": "binomial"} if of_catch != status["family"] else {}
    prefixes[of_catch] = "catch"
    rows = []
    for submodel, prefix in prefixes.items():
        row = {column: status[f"{prefix}_{column}"] for column in ("terms", "n", "aic")}
        if known := [v for v in variances.get(submodel, []) if is_known(v["variance"])]:
            row["variances"] = ", ".join(f"{v['term']} {v['variance']:.4g}" for v in known)
        elif submodel in _DISPERSIONS and is_known(status["dispersion"]):
            power = f", power {status['power']:.3f}" if is_known(status["power"]) else ""
            row["variances"] = f"{_DISPERSIONS[submodel]} {status['dispersion']:.4g}{power}"
        rows.append(row | {"submodel": _SUBMODELS[submodel], "withheld": status.get("withheld")})
    columns = [
        *named("submodel", "terms"),
        Column("n", "Records", 0),
        _AIC,
        Column("variances", "Variances"),
    ]
    return Table(f"{title(name)}: the final models.", columns, rows)


def _selection(release: Release, name: str) -> Iterator[Block]:
    steps = release.rows("index_selection", "step, term <> 'year', term", index_name=name)
    for row in steps:
        if row["stage"] == "screening" and row["decision"] == "kept":
            yield (row.get("note") or f"Levels of {row['term']} with no catch are left out") + "."
        elif row["stage"] == "screening":
            cause = f": {row['note']}" if row.get("note") else ""
            yield Caution(f"{row['term']} is left out of the {row['submodel']} submodel{cause}.")
    steps = [row for row in steps if row["stage"] != "screening"]
    for row in steps:
        row.update(percent=percent(row["deviance_share"]), p_value=p_value(row["p_value"]))
        row["about"] = _LAYOUTS.get(row["stage"], _TYPE_3)[0]
        if is_known(row["decision"]):
            row["decision"] = words(row["decision"])
    for submodel, heading in _SUBMODELS.items():
        of_submodel = [row for row in steps if row["submodel"] == submodel]
        for about, rows in grouped(of_submodel, "about").items():
            test = "F" if submodel in ("lognormal", "gamma") else "Wald χ²"
            notes = [f"{row['term']}: {row['note']}" for row in rows if row.get("note")]
            if any(row["decision"] == "notable" for row in rows):
                notes.append("A notable interaction passes the rules, but is not a fixed term.")
            columns = _LAYOUTS.get(rows[0]["stage"], _TYPE_3)[1]
            yield Table(f"{heading}: {about.format(test=test)}.", columns, rows, notes)


def _influence(release: Release, name: str) -> Iterator[Chart]:
    rows = release.rows("index_influence", "submodel <> 'binomial', step, year", index_name=name)
    for submodel, own in grouped(rows, "submodel").items():
        if len(steps := list(grouped(own, "step").values())) > 1:
            moved = "odds of a catch" if submodel == "binomial" else "catch rate"
            yield Chart(
                partial(influence_chart, steps),
                f"{_SUBMODELS[submodel]}: how each term moved the index. Left: the index refitted "
                "as terms are added, scaled to a geometric mean of 1. Right: an influence above 1 "
                f"means that the year's sampling raised the unstandardised {moved}.",
            )


def _residuals(release: Release, name: str, submodel: str) -> Iterator[Chart]:
    if "index_residuals" not in release.relations:
        return
    column, axis = "quantile_residual", "Quantile residual"
    if submodel == "lognormal":
        column, axis = "residual", "Residual (log catch rate)"
    records = "Positive records" if submodel in ("lognormal", "gamma") else "Records"
    columns = release.connection.execute(
        f"""select {column}, normal_quantile from index_residuals
            where index_name = ? and submodel = ? order by all""",
        [name, submodel],
    ).fetchnumpy()
    residuals, quantiles = (np.asarray(column, float) for column in columns.values())
    if len(residuals):
        yield Chart(
            partial(residual_chart, residuals, quantiles, axis, records),
            f"{title(name)}: residuals of the {words(submodel)} model. Normal residuals would "
            "follow the line. In a large sample the QQ plot shows both tails whole, and thins the "
            "middle.",
        )
