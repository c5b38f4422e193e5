"""One species' models in one fishery, as tables. NaN stands for unknown."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from bycatch.estimators.columns import divide_or_0
from bycatch.estimators.errors import UNSEEN_EVENTS, large_shift, spread
from bycatch.estimators.estimate import Floats, lognormal_bounds
from bycatch.prediction.fishery import Fishery
from bycatch.prediction.grid import GridFit
from bycatch.prediction.rates import RateModel
from bycatch.prediction.totals import YearTotals, year_totals
from bycatch.prediction.validation import Candidate, choose
from bycatch.regression.families import FAMILIES

COMBINED = "combined"
_UNWEIGHED = "a discard was not weighed, and its species has no mean weight"


def species_tables(
    fishery: Fishery, catches: Mapping[str, Floats], family: str, is_count: bool
) -> Iterator[tuple[str, pd.DataFrame]]:
    """The fits, coefficients, cells, residuals and totals of each fate, by name."""
    offered = [name for name, kind in FAMILIES.items() if is_count or not kind.needs_counts]
    fitted, totals = {}, {}
    for fate, catch in catches.items():
        if np.isnan(catch).any():
            failure = _fit(Candidate(family, reason=_UNWEIGHED), False)
            yield "fits", pd.DataFrame([failure]).assign(fate=fate)
            continue
        candidates = fishery.compare(offered if family == "auto" else [family], catch)
        best = choose(candidates, fishery.cells.effort > 0)
        yield "fits", pd.DataFrame(_fit(c, c is best) for c in candidates).assign(fate=fate)
        if best and (model := best.model):
            key = {"fate": fate, "family": best.name}
            fitted[fate] = model, key
            totals[fate] = [year.with_sum() for year in year_totals(model, fishery.cells, is_count)]
            for part in model.parts:
                yield "coefficients", _coefficients(model, part).assign(**key)
            yield "cells", _cells(fishery, model).assign(**key)
            yield "residuals", _residuals(fishery, model).assign(**key)
    correlations = [_correlation(fates) for fates in zip(*totals.values(), strict=True)]
    for fate, (model, key) in fitted.items():
        yield "totals", _totals(fishery, model, totals[fate], correlations).assign(**key)


def _fit(candidate: Candidate, chosen: bool) -> dict[str, object]:
    row: dict[str, object] = {
        "family": candidate.name,
        "chosen": chosen,
        "cv_error": candidate.error,
        "beats_ratio": candidate.beats_ratio,
        "reason": candidate.reason,
    }
    if not (model := candidate.model):
        return row
    sets = model.sets.take(np.isfinite(model.rates[model.sets.cell]))
    fitted = model.rates[sets.cell] * sets.effort
    row |= {
        "n": len(model.sets.catch),
        "m": np.count_nonzero(model.sets.catch),
        "log_likelihood": model.log_likelihood,
        "observed": sets.catch.sum(),
        "fitted": fitted.sum(),
        "standard_error": np.linalg.norm(np.bincount(sets.unit, sets.catch - fitted)),
    }
    if fit := model.parts[-1].fit:
        row |= fit.spread
    return row


def _coefficients(model: RateModel, part: GridFit) -> pd.DataFrame:
    """Every level, with a note in place of a figure where it has no effect of its own."""
    table = pd.DataFrame(model.grid.labels, columns=["term", "level"])
    estimate, error = np.full((2, len(table)), np.nan)
    if part.fit:
        estimate[part.columns] = part.fit.coefficients
        error[part.columns] = np.sqrt(np.diag(part.fit.covariance))

    seen = np.bincount(model.sets.cell, minlength=model.grid.size) > 0
    caught = np.bincount(model.sets.cell, model.sets.catch, model.grid.size) > 0
    is_fitted = (seen if part.distribution.takes_zeros else caught) & np.isfinite(part.predictor)
    notes = {
        "never observed": seen,
        "no catch": caught,
        "every set has a catch": seen & ~np.isposinf(part.predictor),
        "no finite effect": is_fitted,
    }
    lacks = [model.grid.matrix.T @ cells.astype(np.float64) == 0 for cells in notes.values()]
    note = np.select([*lacks, np.isnan(estimate)], [*notes, "reference"], "")
    return table.assign(
        submodel=part.distribution.name,
        estimate=np.where(note == "reference", 0, estimate),
        standard_error=error,
        reason=pd.Series(note).where(note != ""),
    )


def _residuals(fishery: Fishery, model: RateModel) -> pd.DataFrame:
    sets = model.sets
    return pd.DataFrame(
        {
            "set_key": fishery.fitted,
            "observed": sets.catch,
            "fitted": model.rates[sets.cell] * sets.effort,
            "quantile_residual": model.quantile_residuals(),
        }
    )


def _cells(fishery: Fishery, model: RateModel) -> pd.DataFrame:
    effort = fishery.cells.effort
    predicted = np.where(effort == 0, 0, model.rates * effort)
    return pd.DataFrame({"cell": fishery.labels, "estimate": predicted})


def _correlation(fates: Sequence[YearTotals]) -> Floats:
    """Of the two fates' errors in each region. Misfit counts as one more shift."""
    dead, live = fates[0], fates[-1]
    products = np.sum(dead.shifts * live.shifts, axis=0) + dead.misfit * live.misfit
    of_dead, of_live = (
        spread(t.shifts.T).squares + t.shortfall + t.of_misfit for t in (dead, live)
    )
    return divide_or_0(products, np.sqrt(of_dead * of_live))


def _totals(
    fishery: Fishery, model: RateModel, years: Iterable[YearTotals], correlations: Iterable[Floats]
) -> pd.DataFrame:
    """A row for each year and region, and for their sum. A cell of `combined` has only that."""
    regions: Sequence[str] = [*fishery.regions.tolist(), COMBINED]
    rows: dict[tuple[int, str], dict[str, object]] = {}
    for year, totals, correlation in zip(fishery.years.tolist(), years, correlations, strict=True):
        total, estimate, shifts = totals.totals, totals.estimate(), spread(totals.shifts.T)
        # Without year among the terms, the misfit is how much years differ.
        of_years = totals.of_misfit * (not model.grid.has("year"))
        lower, upper = lognormal_bounds(total, divide_or_0(np.sqrt(of_years), total))
        # Where nothing was seen, the error is that of one encounter.
        unseen = estimate.upper_95 / UNSEEN_EVENTS
        columns = {
            "estimate": total,
            "squares": shifts.squares + totals.shortfall + totals.of_misfit - of_years,
            "correlation": correlation,
            "one_more": np.maximum(totals.one_more, large_shift(shifts)),
            "dispersion": totals.encounter,
            "years_error": np.sqrt(of_years),
            "years_below": total - lower,
            "years_above": upper - total,
            "error": np.where(total == 0, unseen, estimate.standard_error),
            "below": total - estimate.lower_95,
            "above": estimate.upper_95 - total,
        }
        by_trip = {region for own, region in fishery.by_trip if own == year}
        for place, region in enumerate(regions):
            is_by_trip = region in by_trip or (region == COMBINED and bool(by_trip))
            row = {name: values[place] for name, values in columns.items()}
            rows[year, region] = row | {"units": totals.units, "is_by_trip": is_by_trip}
    for (year, region), reason in sorted(fishery.gaps(model).items(), reverse=True):
        rows[year, region] = rows[year, COMBINED] = {"reason": reason}
    return pd.DataFrame({"year": year, "region": r, **row} for (year, r), row in rows.items())
