"""One index, from prepared rows to its tables."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field

import numpy as np
import pandas as pd
from scipy.special import ndtri

from bycatch.estimators.estimate import Floats
from bycatch.indices.influence import influence
from bycatch.indices.means import scale_index, yearly_means
from bycatch.indices.submodels import IndexRows, Submodel
from bycatch.regression.errors import FitError
from bycatch.regression.families import BINOMIAL, FAMILIES, LOGNORMAL
from bycatch.regression.fit import Distribution, Fit
from bycatch.regression.residuals import quantile_residuals
from bycatch.settings.indices import IndexSettings

MIN_POSITIVES = 2
# Beyond this, the variance of a mean on the log scale turns Lo's series into rounding noise.
MAX_CV = 100
# Months may pass for levels unasked. Depths may not.
MAX_UNDECLARED_LEVELS = 12


@dataclass(frozen=True)
class Standardised:
    """An index's tables. NaN stands for unknown."""

    years: pd.DataFrame
    selection: pd.DataFrame
    variances: pd.DataFrame
    models: pd.DataFrame
    residuals: pd.DataFrame
    influence: pd.DataFrame = field(default_factory=pd.DataFrame)


def standardise(rows: pd.DataFrame, settings: IndexSettings, cpue: str = "cpue") -> Standardised:
    """Fit an index to `rows`, which has `year`, the catch rate and a column for each term.

    The negative binomial and Tweedie also need the column that `settings.effort` names, if any.
    Raises FitError, naming the submodel and term, where the rows cannot support the model.
    """
    _check_columns(rows, settings, cpue)
    counts = (rows[cpue] > 0).groupby(rows["year"]).agg(["size", "sum"])
    enough = counts["sum"] >= MIN_POSITIVES
    if enough.sum() < 2:
        raise FitError(
            f"year needs two levels with at least {MIN_POSITIVES} positive rows each, "
            f"and has {enough.sum()}"
        )
    always_caught = counts["sum"] == counts["size"]

    family = FAMILIES[settings.family]
    all_rows = IndexRows(rows, *_catch_and_effort(rows, settings, cpue), settings)
    submodels = {}
    for part in family.parts:
        years = counts.index[enough & ~always_caught if part is BINOMIAL else enough]
        try:
            if len(years):
                submodels[part.name] = all_rows.fit(part, years)
        except FitError as error:
            raise FitError(f"in the {part.name} submodel, {error}") from error

    def stacked(table: Callable[[Submodel], pd.DataFrame]) -> pd.DataFrame:
        tables = {name: table(submodel) for name, submodel in submodels.items()}
        return pd.concat(tables, names=["submodel"]).reset_index(0).reset_index(drop=True)

    fits = {submodel.fit.distribution: submodel.fit for submodel in submodels.values()}
    variances = [
        {"submodel": part.name, "term": term, "variance": variance}
        for part, fit in fits.items()
        for term, variance in fit.variances.items()
    ]
    return Standardised(
        years=_combine(fits, enough, always_caught),
        selection=stacked(_selection),
        variances=pd.DataFrame(variances, columns=["submodel", "term", "variance"]),
        models=stacked(_describe),
        residuals=stacked(_residuals),
        influence=stacked(influence),
    )


def _check_columns(rows: pd.DataFrame, settings: IndexSettings, cpue: str) -> None:
    if rows.empty:
        raise FitError("no rows are left to fit")
    for column in ["year", cpue, *settings.grouping_columns, *settings.covariates]:
        if column not in rows:
            raise FitError(f"there is no column {column}")
    if not (np.isfinite(rows[cpue]) & (rows[cpue] >= 0)).all():
        effort = settings.effort or "effort"
        raise FitError(f"a catch rate is negative or undefined: is {effort} ever zero?")
    for column in settings.covariates:
        if np.isinf(rows[column]).any():
            raise FitError(f"{column} has an infinite value")
    for column in {*(settings.binomial_terms or []), *(settings.positive_terms or [])}:
        if column not in (*settings.factors, *settings.covariates):
            values = pd.to_numeric(rows[column].drop_duplicates(), errors="coerce").dropna()
            if len(values) > MAX_UNDECLARED_LEVELS or (values % 1).any():
                raise FitError(f"{column} holds numbers: list it under `covariates` or `factors`")


def _catch_and_effort(
    rows: pd.DataFrame, settings: IndexSettings, cpue: str
) -> tuple[Floats, Floats]:
    """With effort in units of `per`. A delta model needs only their ratio."""
    rates, family = rows[cpue].to_numpy(np.float64), FAMILIES[settings.family]
    if BINOMIAL in family.parts:
        return rates, np.ones(len(rates))
    if settings.effort and settings.effort not in rows:
        raise FitError(f"there is no column {settings.effort}")
    effort = rows[settings.effort].to_numpy(np.float64) if settings.effort else np.ones(len(rates))
    catch = rates * effort / settings.per
    is_whole = np.allclose(catch, catch.round(), rtol=1e-9, atol=0)
    if family.needs_counts and not is_whole:
        raise FitError(f"{settings.family} is for counts: for weights, use `family: tweedie`")
    return catch.round() if is_whole else catch, effort / settings.per


def _combine(
    fits: dict[Distribution, Fit], enough: pd.Series, always_caught: pd.Series
) -> pd.DataFrame:
    """The product of the submodels for every year, or the reason that there is none."""
    years = enough.index
    *_, part = fits
    c = yearly_means(fits[part]).reindex(years)
    p = pd.DataFrame(np.nan, years, c.columns)
    if BINOMIAL in fits:
        p = yearly_means(fits[BINOMIAL]).reindex(years)
    p.loc[always_caught | part.takes_zeros] = [1.0, 0.0]

    index = c["mean"] * p["mean"]
    variance = c["variance"] * p["mean"] ** 2 + c["mean"] ** 2 * p["variance"]
    standard_error = variance.where(variance > 0) ** 0.5
    cv = standard_error / index
    aim = " to correct for bias" if part is LOGNORMAL else ""
    reasons = {
        f"fewer than {MIN_POSITIVES} positive rows": ~enough,
        "too few rows have a value for every term of the model": index.isna(),
        f"the year's effect is too poorly determined{aim}": ~cv.between(0, MAX_CV),
    }
    reason = pd.Series(np.select(list(reasons.values()), list(reasons), ""), years)
    table = pd.DataFrame(
        {
            "probability": p["mean"],
            "positive_rate": c["mean"],
            "index": index,
            "standard_error": standard_error,
            "cv": cv,
        }
    ).where(reason == "", axis="index")
    if part.takes_zeros:
        table[["probability", "positive_rate"]] = np.nan
    if table["index"].count() < 2:
        terms = dict.fromkeys(term for fit in fits.values() for term in fit.design.columns)
        raise FitError(f"fewer than two years can be estimated with {', '.join(terms)}")
    scaled, lower, upper = scale_index(table["index"], table["cv"])
    return table.assign(
        scaled_index=scaled, lower_95=lower, upper_95=upper, reason=reason.where(reason != "")
    ).reset_index()


def _selection(submodel: Submodel) -> pd.DataFrame:
    steps = enumerate(submodel.steps, start=1)
    return pd.DataFrame([{"step": n, **asdict(test)} for n, step in steps for test in step])


def _describe(submodel: Submodel) -> pd.DataFrame:
    fit = submodel.fit
    row = {
        "fixed_terms": " + ".join(fit.design.columns),
        "random_terms": " + ".join(fit.design.groups) or None,
    }
    return pd.DataFrame([row | fit.figures | fit.spread])


def _residuals(submodel: Submodel) -> pd.DataFrame:
    """Each row's residuals and, for a QQ plot of all but presence, their normal quantiles."""
    fit, design = submodel.fit, submodel.fit.design
    part, observed, fitted = fit.distribution, design.response, fit.fitted
    normal, quantile = np.full((2, len(observed)), np.nan)
    if part is BINOMIAL:
        predictor = design.by_row(fit.predictor)
        pearson = np.where(observed > 0, np.exp(-predictor / 2), -np.exp(predictor / 2))
    else:
        pearson = (observed - fitted) / np.sqrt(fit.scale * part.variance(fit, fitted))
        normal = pearson
        if part is not LOGNORMAL:
            normal = quantile_residuals(*part.cumulative(fit, observed, fitted))
        # Rounded, so that equal residuals keep the rows' order on every processor.
        order = np.argsort(normal.round(10), kind="stable")
        quantile[order] = ndtri((np.arange(len(order)) + 0.5) / len(order))
    return pd.DataFrame(
        {
            "row_id": submodel.labels[design.rows],
            "observed": observed,
            "fitted": fitted,
            "residual": observed - fitted,
            "pearson_residual": pearson,
            "normal_quantile": quantile,
            "quantile_residual": normal,
        }
    )
