"""Catch per unit of effort in every cell of a grid, from a family fitted to sets."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from bycatch.estimators.estimate import Floats
from bycatch.prediction.grid import Grid, GridFit, Mask, fit_grid
from bycatch.regression.design import Codes
from bycatch.regression.families import BINOMIAL, FAMILIES
from bycatch.regression.fit import Fit
from bycatch.regression.model import fitting
from bycatch.regression.residuals import quantile_residuals

# Effects that were each seen on a few sets can multiply to a rate far beyond any set's.
MAX_OVER_HIGHEST_SET = 3


@dataclass(frozen=True)
class Sets:
    """One value per set in each field. Trips are numbered from 0, as are any larger units."""

    cell: Codes
    trip: Codes
    catch: Floats
    effort: Floats
    vessel: Codes | None = None

    @property
    def unit(self) -> Codes:
        """What is left out in turn."""
        return self.trip if self.vessel is None else self.vessel

    def take(self, rows: Mask) -> "Sets":
        cell, trip, unit = self.cell[rows], self.trip[rows], self.unit[rows]
        return Sets(cell, trip, self.catch[rows], self.effort[rows], unit)


@dataclass(frozen=True)
class RateModel:
    grid: Grid
    sets: Sets
    parts: list[GridFit]

    @classmethod
    def of(
        cls, family: str, grid: Grid, sets: Sets, like: "RateModel | None" = None
    ) -> "RateModel":
        """Raises FitError. With `like`, θ or the power is that model's."""
        parts = []
        with fitting(list(grid.levels)):
            for place, part in enumerate(FAMILIES[family].parts):
                held = like.parts[place].fit if like else None
                held = held if held and held.shape else None
                parts.append(fit_grid(grid, part, sets.cell, sets.catch, sets.effort, held))
        return cls(grid, sets, parts)

    @property
    def fits(self) -> Iterator[tuple[GridFit, Fit]]:
        """The parts that have rows left to fit."""
        return ((part, part.fit) for part in self.parts if part.fit)

    @cached_property
    def factors(self) -> list[tuple[Floats, Floats]]:
        """Each part's factor in each cell, and its derivative by the predictor."""
        with np.errstate(over="ignore"):
            return [part.distribution.factor(part.fit, part.predictor) for part in self.parts]

    @cached_property
    def _product(self) -> Floats:
        factors = np.array([factor for factor, _ in self.factors])
        with np.errstate(invalid="ignore"):
            return np.where((factors == 0).any(axis=0), 0, factors.prod(axis=0))

    @cached_property
    def reasons(self) -> NDArray[np.object_]:
        """Why each cell has no rate. Empty where it has one."""
        grid, sets = self.grid, self.sets
        reasons = np.full(grid.size, "", object)
        highest = np.max(sets.catch / sets.effort)
        reasons[self._product > MAX_OVER_HIGHEST_SET * highest] = (
            f"the model's rate is over {MAX_OVER_HIGHEST_SET} times that of any observed set"
        )
        reasons[np.isnan(self._product)] = (
            "too few sets had a catch to tell the effects of this cell's levels apart"
        )
        observed = np.bincount(sets.cell, minlength=grid.size)
        for term, codes in reversed(grid.codes.items()):
            for level in np.flatnonzero(np.bincount(codes, observed) == 0):
                reasons[codes == level] = f"{term} {grid.levels[term][level]} was never observed"
        return reasons

    @cached_property
    def rates(self) -> Floats:
        """NaN where there is a reason."""
        return np.where(self.reasons == "", self._product, np.nan)

    @property
    def log_likelihood(self) -> float:
        """Of the catches, so that a delta family's is the sum of its parts'."""
        return sum(
            part.distribution.log_likelihood(fit, self.sets.catch[fit.design.rows])
            for part, fit in self.fits
        )

    def quantile_residuals(self) -> Floats:
        """Each set's, from the whole family. NaN where a catch has no variance to be judged by."""
        sets, last = self.sets, self.parts[-1]
        less, at_most = np.zeros(len(sets.catch)), np.ones(len(sets.catch))
        if fit := last.fit:
            design = fit.design
            less[design.rows], at_most[design.rows] = (
                last.distribution.cumulative(fit, design.response, fit.fitted)
                if fit.scale
                else (np.nan, np.nan)
            )
        if self.parts[0].distribution is BINOMIAL:
            p = self.factors[0][0][sets.cell]
            less = np.where(sets.catch > 0, 1 - p + p * less, 0)
            at_most = np.where(sets.catch > 0, 1 - p + p * at_most, 1 - p)
        return quantile_residuals(less, at_most)
