"""A model's predicted total for each region and year, with all that its error is made of."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bycatch.estimators.estimate import Estimate, Floats
from bycatch.estimators.ratio import UNSEEN_EVENTS, ratio
from bycatch.regression.design import Codes, Matrix
from bycatch.regression.rates import RateModel
from bycatch.regression.trip_errors import trip_errors


class Cells(NamedTuple):
    """One value per cell of the grid. Years and regions are numbered from 0."""

    year: Codes
    region: Codes
    effort: Floats  # to be predicted


class YearTotals(NamedTuple):
    """The last axis of each array is the regions. Errors of any sum of them follow by addition."""

    totals: Floats  # NaN if a cell with effort has no rate
    shares: Floats  # each trip's
    misfit: Floats  # what the region's own sets that year say is missing from its total
    other_variance: Floats  # independent of all else
    unseen: Floats  # what a total of 0 could be
    trips: int  # on which the year's level rests

    def estimate(self, weights: Floats) -> Estimate:
        """Of sums of the regions, given as regions × sums of zeros and ones."""

        def summed(values: Floats) -> Floats:
            return np.where(np.isnan(values) @ weights > 0, np.nan, np.nan_to_num(values) @ weights)

        total, squares = summed(self.totals), (self.shares @ weights) ** 2
        variance = squares.sum(axis=0) + summed(self.misfit) ** 2 + summed(self.other_variance)
        # As a ratio on so much effort that its own allowances for counts come to nothing.
        vast = 1e30
        result = ratio(self.trips, total * vast, vast, variance, (squares**2).sum(axis=0))
        upper = np.where((total == 0) & (self.trips > 1), summed(self.unseen), result.upper_95)
        return result._replace(rate=total, upper_95=upper)


def year_totals(model: RateModel, cells: Cells) -> Iterator[YearTotals]:
    """For each year in turn, as every trip has a share in every total."""
    sets, shape = model.sets, (cells.year.max() + 1, cells.region.max() + 1)
    stratum = cells.year * shape[1] + cells.region

    def by_stratum(values: Floats, cell: Codes | slice = sets.cell) -> Floats:
        return np.reshape(np.bincount(stratum[cell], values, shape[0] * shape[1]), shape)

    totals = by_stratum(np.where(cells.effort > 0, model.rates * cells.effort, 0), slice(None))
    efforts = Matrix(
        (cells.effort, (stratum, np.arange(len(stratum)))), (totals.size, len(stratum))
    )
    is_known = np.isfinite(model.rates[sets.cell])
    caught, observed = by_stratum(sets.catch * is_known), by_stratum(sets.effort)
    expected = by_stratum(np.nan_to_num(model.rates[sets.cell] * sets.effort))
    met = np.count_nonzero(np.bincount(sets.trip, sets.catch))
    encounter = sets.catch.sum() / met if met else 1.0
    misfit, misfit_variance = _misfit(caught, expected, encounter)

    # The effort on which a 0 rests: the whole year's or region's, if they had no catch.
    barren = np.where(caught.sum(axis=0) == 0, observed.sum(axis=0), observed)
    barren = np.where(
        caught.sum(axis=1, keepdims=True) == 0, observed.sum(1, keepdims=True), barren
    )
    barren = np.where(barren > 0, barren, observed.sum(axis=0))
    wanted = by_stratum(cells.effort, slice(None))
    unseen = np.divide(UNSEEN_EVENTS * encounter * wanted, barren, 0 * wanted, where=barren > 0)

    errors_of = trip_errors(model)
    has_years = any("year" in term.split(":") for term in model.grid.codes)
    for year, total in enumerate(totals):
        shares, model_variance = errors_of(efforts[year * shape[1] : (year + 1) * shape[1]])
        in_year = (cells.year[sets.cell] == year) | (not has_years)
        trips = np.count_nonzero(np.bincount(sets.trip, in_year))
        # Trips that agree by chance do not make a total more certain than the family says.
        shortfall = np.maximum(model_variance - (shares**2).sum(axis=0), 0)
        other = shortfall + misfit_variance[year] * total**2
        yield YearTotals(total, shares, misfit[year] * total, other, unseen[year], int(trips))


def _misfit(caught: Floats, expected: Floats, encounter: float) -> tuple[Floats, Floats]:
    """How far each stratum's catch is from the fitted one, as a share, and a variance to add.

    The trips' shares measure the error of the model's parameters, and not of its form. One trip's
    usual catch tempers the comparison, and a stratum too thin to judge takes the others' misfit.
    """
    misfit = (caught - expected) / (expected + encounter)
    typical = np.sum(expected * misfit**2) / (expected.sum() or 1)
    return misfit, typical * encounter / (expected + encounter)
