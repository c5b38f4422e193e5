"""A model's predicted total for each region and year, with all that its error is made of."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from bycatch.estimators.columns import divide_or_0
from bycatch.estimators.errors import MOST_ERRORS_ABOVE, UNSEEN_EVENTS, log_bounds, spread
from bycatch.estimators.estimate import Estimate, Floats
from bycatch.prediction.rates import RateModel, Sets
from bycatch.prediction.shifts import trip_errors
from bycatch.regression.design import Codes, Matrix


class Cells(NamedTuple):
    """One value per cell of the grid. Years and regions are numbered from 0."""

    year: Codes
    region: Codes
    effort: Floats  # that the rate is multiplied by
    error_effort: Floats  # that the rate's error is


class YearTotals(NamedTuple):
    """The last axis of each array is the regions. The errors of any sum follow by addition."""

    totals: Floats  # NaN if a cell with effort has no rate
    shifts: Floats  # each unit's shift
    shortfall: Floats  # of the shifts' variance, below the least that is believed
    misfit: Floats  # what the region's own sets that year say is missing from its total
    misfit_variance: Floats  # where they are too few to say
    unseen: Floats  # what its cells with a rate of 0 could hide
    one_more: Floats  # what one more trip with a catch would add
    encounter: Floats  # that catch
    units: int  # on which the year's level rests

    def with_sum(self) -> "YearTotals":
        """With the sum of the regions after them."""
        added: dict[str, Any] = {
            name: np.concatenate([values, np.sum(values, axis=-1, keepdims=True)], axis=-1)
            for name, values in zip(self._fields[:6], self[:6], strict=True)
        }
        one_more, encounter = (np.append(v, np.max(v)) for v in (self.one_more, self.encounter))
        return self._replace(**added, one_more=one_more, encounter=encounter)

    @property
    def of_misfit(self) -> Floats:
        """That part of the variance."""
        return self.misfit**2 + self.misfit_variance

    def estimate(self) -> Estimate:
        """As `discard_estimates` has it."""
        squares, fourths = spread(self.shifts.T)
        sampling = squares + self.shortfall
        variance = sampling + self.of_misfit
        # Misfit adds to the variance, but not to the number of units that it rests on.
        growth = divide_or_0(variance, sampling)
        result = log_bounds(self.totals, self.units, variance, fourths * growth**2, self.unseen)
        above = np.minimum(result.upper_95 - self.totals, MOST_ERRORS_ABOVE * result.standard_error)
        upper = self.totals + np.maximum(above, np.nan_to_num(self.unseen))
        return result._replace(upper_95=np.where(self.totals > 0, upper, result.upper_95))


def year_totals(model: RateModel, cells: Cells, is_count: bool = True) -> Iterator[YearTotals]:
    """For each year in turn, as every trip has a shift in every total."""
    sets, shape = model.sets, (cells.year.max() + 1, cells.region.max() + 1)
    stratum = cells.year * shape[1] + cells.region

    def by_stratum(values: Floats, cell: Codes | slice = sets.cell) -> Floats:
        sums = np.bincount(stratum[cell], values, shape[0] * shape[1])
        return np.reshape(sums, shape).astype(np.float64)

    totals, scales = (
        by_stratum(np.where(effort == 0, 0, model.rates * effort), slice(None))
        for effort in (cells.effort, cells.error_effort)
    )
    caught = by_stratum(sets.catch * np.isfinite(model.rates[sets.cell]))
    expected = by_stratum(np.nan_to_num(model.rates[sets.cell] * sets.effort))
    met = np.count_nonzero(np.bincount(sets.trip, sets.catch))
    encounter = sets.catch.sum() / met if met else 1.0
    # Of weights, the harmonic mean: it is near the smallest, yet gives no one set's away.
    one_animal = 1.0 if is_count or not met else 1 / np.mean(1 / sets.catch[sets.catch > 0])
    misfit, unjudged = _misfit(caught, expected, encounter)
    unseen = _unseen(by_stratum(cells.error_effort, slice(None)), by_stratum(sets.effort), caught)
    one_more = unseen / UNSEEN_EVENTS
    unseen *= totals == 0
    for codes in model.grid.codes.values():
        hidden = by_stratum(cells.error_effort * _barren(sets, codes), slice(None))
        unseen = np.where(totals > 0, np.maximum(unseen, hidden), unseen)
    size = np.full(shape[1], encounter if met or is_count else np.nan)
    unseen, one_more = unseen * size, np.maximum(one_more, unseen / UNSEEN_EVENTS) * size

    errors_of = trip_errors(model)
    places = stratum, np.arange(len(stratum))
    efforts = Matrix((cells.error_effort, places), (totals.size, len(stratum)))
    for year, (total, scale) in enumerate(zip(totals, scales, strict=True)):
        shifts, least = errors_of(efforts[year * shape[1] : (year + 1) * shape[1]])
        # One step can overshoot, but no total falls below 0.
        shifts = np.fmin(shifts, scale)
        basis = cells.year[sets.cell] == year if model.grid.has("year") else slice(None)
        units = int(np.count_nonzero(np.bincount(sets.unit[basis])))
        # Trips that agree by chance make a total no surer than the family, or a count, allows.
        least = np.maximum(least, scale**2 * one_animal / (sets.catch[basis].sum() or np.inf))
        shortfall = np.maximum(least - (shifts**2).sum(axis=0), 0)
        misfits = misfit[year] * total, unjudged[year] * total**2
        yield YearTotals(
            total, shifts, shortfall, *misfits, unseen[year], one_more[year], size, units
        )


def _misfit(caught: Floats, expected: Floats, encounter: float) -> tuple[Floats, Floats]:
    """How far each stratum's catch is from the fitted one, as a share, and a variance to add.

    The trips' shifts measure the error of the model's parameters, and not of its form. One trip's
    usual catch tempers the comparison, and a stratum too thin to judge takes the others' misfit.
    """
    misfit = (caught - expected) / (expected + encounter)
    typical = np.sum(expected * misfit**2) / (expected.sum() or 1)
    return misfit, typical * encounter / (expected + encounter)


def _barren(sets: Sets, codes: Codes) -> Floats:
    """For each cell whose level had no catch, the encounters that a unit of effort could hide."""
    caught, effort = (
        np.bincount(codes[sets.cell], x, codes.max() + 1) for x in (sets.catch, sets.effort)
    )
    return divide_or_0(UNSEEN_EVENTS, effort * (caught == 0))[codes]


def _unseen(wanted: Floats, observed: Floats, caught: Floats) -> Floats:
    """The encounters that a 0 could hide. It rests on a whole year or region if that had none."""
    of_year, of_region = observed.sum(axis=1, keepdims=True), observed.sum(axis=0)
    basis = np.where((caught.sum(axis=0) == 0) | (observed == 0), of_region, observed)
    basis = np.where((caught.sum(axis=1, keepdims=True) == 0) & (of_year > 0), of_year, basis)
    return UNSEEN_EVENTS * wanted / np.where(basis > 0, basis, observed.sum())
