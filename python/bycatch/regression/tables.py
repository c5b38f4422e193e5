"""One species' models in one fishery, as tables. NaN stands for unknown."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from bycatch.estimators.estimate import Floats
from bycatch.estimators.ratio import UNSEEN_EVENTS
from bycatch.regression.families import FAMILIES
from bycatch.regression.fishery import Fishery
from bycatch.regression.grid import GridFit
from bycatch.regression.rates import RateModel
from bycatch.regression.totals import YearTotals, year_totals
from bycatch.regression.validation import Candidate, choose

COMBINED = "combined"


def species_tables(
    fishery: Fishery, catches: Mapping[str, Floats], family: str, is_count: bool, mortality: float
) -> Iterator[tuple[str, pd.DataFrame]]:
    """The fits, coefficients, residuals and totals of the fates `dead` and `live`, by name.

    Totals also have the fate `deaths`: dead + mortality × live.
    """
    offered = [name for name, kind in FAMILIES.items() if is_count or not kind.needs_counts]
    models, totals = {}, {}
    for fate, catch in catches.items():
        candidates = fishery.compare(offered if family == "auto" else [family], catch)
        best = choose(candidates, fishery.cells.effort > 0)
        yield "fits", pd.DataFrame(_fit(c, c is best) for c in candidates).assign(fate=fate)
        if best and (model := best.model):
            models[fate], totals[fate] = model, list(year_totals(model, fishery.cells, is_count))
            key = {"fate": fate, "family": best.name}
            for part in model.parts:
                yield "coefficients", _coefficients(model, part).assign(**key)
            yield "residuals", _residuals(fishery, model).assign(**key)
            yield "totals", _totals(fishery, model, totals[fate]).assign(**key)
    if len(models) == len(catches):
        pairs = zip(totals["dead"], totals["live"], strict=True)
        deaths = (dead.plus(live, mortality) for dead, live in pairs)
        yield "totals", _totals(fishery, models["dead"], deaths).assign(fate="deaths")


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
        "standard_error": np.linalg.norm(np.bincount(sets.trip, sets.catch - fitted)),
    }
    if fit := model.parts[-1].fit:
        row |= {"dispersion": fit.shape.get("theta", fit.scale), "power": fit.shape.get("power")}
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


def _totals(fishery: Fishery, model: RateModel, years: Iterable[YearTotals]) -> pd.DataFrame:
    """A row for each year and region, and for their sum. A cell of `combined` has only that."""
    regions: Sequence[str] = [*fishery.regions.tolist(), COMBINED]
    rows = {}
    for year, totals in zip(fishery.years.tolist(), years, strict=True):
        estimate, of_misfit = totals.estimate()
        # Where nothing was seen, the error is that of one encounter.
        unseen = estimate.upper_95 / UNSEEN_EVENTS
        variance = np.where(estimate.rate == 0, unseen, estimate.standard_error) ** 2
        # Without year among the terms, the misfit is how much years differ.
        of_years = 0 * variance + (0 if model.grid.has("year") else of_misfit)
        for place, region in enumerate(regions):
            rows[year, region] = {
                "estimate": estimate.rate[place],
                "sampling_variance": max(variance[place] - of_years[place], 0),
                "years_variance": of_years[place],
                "below": estimate.rate[place] - estimate.lower_95[place],
                "above": estimate.upper_95[place] - estimate.rate[place],
                "trips": totals.trips,
            }
    for (year, region), reason in sorted(fishery.gaps(model).items(), reverse=True):
        rows[year, region] = rows[year, COMBINED] = {"reason": reason}
    return pd.DataFrame({"year": year, "region": r, **row} for (year, r), row in rows.items())
