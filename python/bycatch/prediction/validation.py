"""Score families, and the plain ratio beside them, on trips that they were not fitted to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.prediction.grid import Grid, Mask
from bycatch.prediction.rates import RateModel, Sets
from bycatch.regression.design import Codes
from bycatch.regression.errors import reason_for

RATIO = "ratio"
FOLDS, SEED = 5, 77
CLEAR_MARGIN = 2  # standard errors


@dataclass(frozen=True)
class Candidate:
    """A family, or `ratio`. Errors are root mean squares of left-out trips' catches."""

    name: str
    model: RateModel | None = None
    error: float = np.nan
    beats_ratio: bool | None = None
    reason: str | None = None  # why there is no model, or no error


def deal_folds(trip: Codes, stratum: Codes) -> Codes:
    """Each set's fold. A stratum's trips are shuffled and dealt in turn, so no fold takes all."""
    _, first, place = np.unique(trip, return_index=True, return_inverse=True)
    order = np.lexsort([np.random.default_rng(SEED).random(len(first)), stratum[first]])
    return (np.argsort(order, kind="stable") % FOLDS)[place]


def compare(families: Sequence[str], grid: Grid, sets: Sets, strata: Codes) -> list[Candidate]:
    """Fit and score each family, and then `ratio`, which has a rate for each of the cells' strata.

    θ and the power stay at the values from all the sets. A family that fails stops no other.
    """
    folds = deal_folds(sets.unit, strata[sets.cell])
    splits = [(sets.take(folds != fold), folds == fold) for fold in np.unique(folds)]
    if len(splits) < 2:
        splits = []

    def ratio_rates(training: Sets) -> Floats:
        of_set, size = strata[training.cell], strata.max() + 1
        catch, effort = (np.bincount(of_set, x, size) for x in (training.catch, training.effort))
        return np.divide(catch, effort, np.full(size, np.nan), where=effort > 0)[strata]

    def squared_errors(rates_from: Callable[[Sets], Floats]) -> Floats:
        """Where a method has no rate for a left-out set, the others' overall rate stands in."""
        expected = np.zeros(len(folds))
        for training, left_out in splits:
            overall = training.catch.sum() / training.effort.sum()
            rates = np.nan_to_num(rates_from(training), nan=overall)
            expected[left_out] = rates[sets.cell[left_out]]
        errors = np.bincount(sets.unit, sets.catch - expected * sets.effort)
        return np.asarray(errors[np.bincount(sets.unit) > 0] ** 2, np.float64)

    def scored(name: str, model: RateModel | None) -> Candidate:
        if not splits:
            return Candidate(name, model, reason="cross-validation needs two observed trips")
        if not model:
            return Candidate(name, error=float(np.sqrt(baseline.mean())))
        squares = squared_errors(lambda training: RateModel.of(name, grid, training, model).rates)
        gain = baseline - squares
        margin = CLEAR_MARGIN * gain.std(ddof=1) / np.sqrt(len(gain)) + 1e-9 * baseline.mean()
        beats = bool(gain.mean() > margin + 1e-18)
        return Candidate(name, model, float(np.sqrt(squares.mean())), beats)

    baseline = squared_errors(ratio_rates)
    candidates = []
    for name in families:
        candidate = Candidate(name)
        try:
            candidate = Candidate(name, RateModel.of(name, grid, sets))
            candidate = scored(name, candidate.model)
        except Exception as error:
            stage = "with some trips left out, " if candidate.model else ""
            candidate = replace(candidate, reason=stage + reason_for(error))
        candidates.append(candidate)
    return [*candidates, scored(RATIO, None)]


def choose(candidates: Sequence[Candidate], wanted: Mask) -> Candidate | None:
    """Of the families that predict the most `wanted` cells, the first with the least error."""
    missing = {c.name: np.isnan(c.model.rates[wanted]).sum() for c in candidates if c.model}
    fullest = [c for c in candidates if c.model and missing[c.name] == min(missing.values())]
    if scored := [c for c in fullest if np.isfinite(c.error)]:
        # Families can agree exactly, and then rounding must not decide.
        least = min(c.error for c in scored)
        return next(c for c in scored if c.error <= least * (1 + 1e-9) + 1e-9)
    return fullest[0] if fullest else None
