"""One delta-lognormal index, from prepared rows to its tables."""

from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd
from scipy.special import expit, ndtri

from bycatch.indices.means import scale_index, yearly_positive_rate, yearly_probability
from bycatch.regression.design import Variable, build_design
from bycatch.regression.errors import FitError, TermError
from bycatch.regression.fit import RESIDUAL, Fit
from bycatch.regression.model import BINOMIAL, LOGNORMAL, Model
from bycatch.regression.selection import (
    Step,
    TermTest,
    select_backward,
    select_forward,
    select_random,
    type_3_tests,
)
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


def standardise(rows: pd.DataFrame, settings: IndexSettings, cpue: str = "cpue") -> Standardised:
    """Fit an index to `rows`, which has `year`, the catch rate and a column for each term.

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

    fits, selection, residuals = {}, [], []
    for name, years in {BINOMIAL: enough & ~always_caught, LOGNORMAL: enough}.items():
        if not years.any():
            continue
        used = rows[
            rows["year"].isin(counts.index[years]) & ((rows[cpue] > 0) | (name == BINOMIAL))
        ]
        submodel = _submodel(name, used, settings, cpue)
        try:
            fits[name], steps = _choose_estimable(submodel, settings, rows)
        except FitError as error:
            raise FitError(f"in the {name} submodel, {error}") from error
        selection += [
            {"submodel": name, "step": number, **asdict(test)}
            for number, step in enumerate(steps, start=1)
            for test in step
        ]
        residuals.append(_residuals(submodel, fits[name], used.index))

    variances = [
        {"submodel": name, "term": term, "variance": variance}
        for name, fit in fits.items()
        for term, variance in fit.variances.items()
    ]
    return Standardised(
        years=_combine(fits, enough, always_caught),
        selection=pd.DataFrame(selection),
        variances=pd.DataFrame(variances),
        models=pd.DataFrame([_describe(name, fit) for name, fit in fits.items()]),
        residuals=pd.concat(residuals, ignore_index=True),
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


def _submodel(name: str, rows: pd.DataFrame, settings: IndexSettings, cpue: str) -> Model:
    rates = rows[cpue].to_numpy(np.float64)
    names = ["year", *settings.grouping_columns, *settings.covariates]
    variables = {name: Variable.of(rows[name], name not in settings.covariates) for name in names}
    return Model(name, np.log(rates) if name == LOGNORMAL else np.sign(rates), variables)


def _choose_estimable(
    submodel: Model, settings: IndexSettings, rows: pd.DataFrame
) -> tuple[Fit, list[Step]]:
    """A term that only this submodel's catches cannot support leaves it, and the choice restarts.

    One that even all the rows cannot support is a mistake in the settings, and stays an error.
    """
    terms = settings.terms_of(submodel.name == BINOMIAL)
    dropped: list[Step] = []
    while True:
        try:
            fit, steps = _choose(submodel, terms, settings)
            return fit, [*dropped, *steps]
        except TermError as error:
            if error.term not in terms:
                raise
            if not _has_full_rank(rows, terms, settings):
                raise FitError(f"{error}. Leave {error.term} out") from error
            terms = [term for term in terms if term != error.term]
            n = len(submodel.response)
            dropped.append([TermTest("screening", error.term, "not_fitted", n=n, note=str(error))])


def _has_full_rank(rows: pd.DataFrame, terms: list[str], settings: IndexSettings) -> bool:
    model = _submodel(BINOMIAL, rows.dropna(subset=terms), settings, "year")
    try:
        build_design(
            model.variables, model.response, np.arange(len(model.response)), ["year", *terms], []
        )
    except TermError:
        return False
    return True


def _choose(submodel: Model, terms: list[str], settings: IndexSettings) -> tuple[Fit, list[Step]]:
    """Settle the fixed terms first, and then add the random ones."""
    steps: list[Step] = []
    if settings.selection == "backward":
        fit, steps = select_backward(submodel, terms, settings.alpha)
    elif settings.selection == "forward":
        fit, steps = select_forward(submodel, terms, settings.alpha, settings.min_deviance_share)
    else:
        fit = submodel.fit(terms)
        if not settings.random:
            steps = [type_3_tests(fit, "none")]

    kept = [term for term in terms if term in fit.design.columns]
    candidates, alpha = settings.random, None
    if settings.chooses_random:
        candidates = [f"year:{term}" for term in kept if term not in settings.covariates]
        alpha = settings.alpha
    if not candidates:
        return fit, steps
    mixed, random_steps = select_random(submodel, kept, candidates, alpha)
    return mixed if mixed.design.groups else fit, steps + random_steps


def _combine(fits: dict[str, Fit], enough: pd.Series, always_caught: pd.Series) -> pd.DataFrame:
    """The product of the submodels for every year, or the reason that there is none."""
    years = enough.index
    c = yearly_positive_rate(fits[LOGNORMAL]).reindex(years)
    p = pd.DataFrame(np.nan, years, c.columns)
    if BINOMIAL in fits:
        p = yearly_probability(fits[BINOMIAL]).reindex(years)
    p.loc[always_caught] = [1.0, 0.0]

    index = c["mean"] * p["mean"]
    variance = c["variance"] * p["mean"] ** 2 + c["mean"] ** 2 * p["variance"]
    standard_error = variance.where(variance > 0) ** 0.5
    cv = standard_error / index
    reasons = {
        f"fewer than {MIN_POSITIVES} positive rows": ~enough,
        "too few rows have a value for every term of the model": index.isna(),
        "the year's effect is too poorly determined to correct for bias": ~cv.between(0, MAX_CV),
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
    if table["index"].count() < 2:
        terms = dict.fromkeys(term for fit in fits.values() for term in fit.design.columns)
        raise FitError(f"fewer than two years can be estimated with {', '.join(terms)}")
    scaled, lower, upper = scale_index(table["index"], table["cv"])
    return table.assign(
        scaled_index=scaled, lower_95=lower, upper_95=upper, reason=reason.where(reason != "")
    ).reset_index()


def _describe(name: str, fit: Fit) -> dict[str, object]:
    return {
        "submodel": name,
        "fixed_terms": " + ".join(fit.design.columns),
        "random_terms": " + ".join(fit.design.groups) or None,
        "n": fit.design.row_count,
        "residual_df": fit.residual_df,
        "deviance": fit.deviance,
        "minus_2_log_likelihood": fit.minus_2_log_likelihood,
        "aic": fit.aic,
        "bic": fit.bic,
    }


def _residuals(submodel: Model, fit: Fit, labels: pd.Index) -> pd.DataFrame:
    """Each row's Pearson residual and, for a QQ plot of log rates, its normal quantile."""
    observed = submodel.response[fit.design.rows]
    fitted = fit.predictor[fit.design.cell_of_row]
    quantile = np.full(len(observed), np.nan)
    if submodel.name == BINOMIAL:
        pearson = np.where(observed > 0, np.exp(-fitted / 2), -np.exp(fitted / 2))
        fitted = expit(fitted)
    else:
        pearson = (observed - fitted) / np.sqrt(fit.variances[RESIDUAL])
        order = np.argsort(pearson, kind="stable")
        quantile[order] = ndtri((np.arange(len(order)) + 0.5) / len(order))
    return pd.DataFrame(
        {
            "submodel": submodel.name,
            "row_id": labels[fit.design.rows],
            "observed": observed,
            "fitted": fitted,
            "residual": observed - fitted,
            "pearson_residual": pearson,
            "normal_quantile": quantile,
        }
    )
