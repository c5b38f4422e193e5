"""The shifts of a predicted total: how far leaving out each trip, or vessel, would move it.

The move is one step of the fit away from its answer, with the trip's own weight taken out of the
information. With one set in each trip, the sum of the squared shifts is the HC3 sandwich.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.prediction.grid import GridFit
from bycatch.prediction.rates import RateModel
from bycatch.regression.design import Codes, Matrix
from bycatch.regression.families import LOGNORMAL
from bycatch.regression.fit import Fit
from bycatch.regression.newton import inverse_information

# A trip that alone determines an effect has a leverage of 1 and a residual of 0 there.
_MAX_LEVERAGE = 1 - 1e-6


class Errors(NamedTuple):
    shifts: Floats  # trips × totals
    model_variance: Floats  # per total, if the family were right and sets were independent


def trip_errors(model: RateModel) -> Callable[[Matrix], Errors]:
    """A function from totals × cells of effort to their errors. A cell with no rate adds none."""
    trips, rates = int(model.sets.unit.max()) + 1, np.nan_to_num(model.rates)
    parts = [
        _PartErrors(model, part, fit, rates * slope / np.where(rates > 0, factor, np.inf), trips)
        for part, (factor, slope) in zip(model.parts, np.nan_to_num(model.factors), strict=True)
        if (fit := part.fit) and fit.scale
    ]

    def errors_of(efforts: Matrix) -> Errors:
        shifts, variance = np.zeros((trips, efforts.shape[0])), np.zeros(efforts.shape[0])
        for part in parts:
            own = part.of(efforts, efforts @ rates)
            shifts, variance = shifts + own.shifts, variance + own.model_variance
        return Errors(shifts, variance)

    return errors_of


class _PartErrors:
    """`slopes` are the derivatives of the cells' rates by this part's predictor."""

    def __init__(
        self, model: RateModel, part: GridFit, fit: Fit, slopes: Floats, trips: int
    ) -> None:
        self.fit, trip = fit, model.sets.unit[fit.design.rows]
        self.gradients = model.grid.matrix[:, part.columns].toarray() * slopes[:, np.newaxis]
        self.scores, self.inverse = _left_out_scores(fit, trip, trips)
        self.variance_shifts = None
        if part.distribution is LOGNORMAL:  # whose mean also rests on its variance
            squares = (fit.design.response - fit.fitted) ** 2
            self.variance_shifts = np.bincount(trip, squares - squares.mean(), trips)

    def of(self, efforts: Matrix, totals: Floats) -> Errors:
        fit, gradient = self.fit, efforts @ self.gradients
        shifts = self.scores @ (fit.design.matrix @ (self.inverse @ gradient.T))
        variance = fit.scale * np.sum(gradient @ self.inverse * gradient, axis=1)
        if self.variance_shifts is not None:
            shifts += np.outer(self.variance_shifts / fit.residual_df, totals / 2)
            variance += (fit.scale * totals) ** 2 / (2 * fit.residual_df)
        return Errors(shifts, variance)


def _left_out_scores(fit: Fit, trip: Codes, trips: int) -> tuple[Matrix, Floats]:
    """Trips × cells of scores, raised for each trip's leverage, and the inverse information."""
    design, cells, mean = fit.design, len(fit.predictor), fit.fitted
    slope = fit.distribution.slope(mean)
    precision = slope / fit.distribution.variance(fit, mean)
    inverse = inverse_information(design, design.by_cell(slope * precision))

    pairs, pair = np.unique(trip * cells + design.cell_of_row, return_inverse=True)
    owner, cell = np.divmod(pairs, cells)
    scores = np.bincount(pair, (design.response - mean) * precision)
    weights = np.bincount(pair, slope * precision)
    whitened = design.matrix @ np.linalg.cholesky(inverse)
    sizes = np.bincount(owner)[owner]
    for size in np.unique(sizes):  # trips that span as many cells are solved together
        own = np.flatnonzero(sizes == size).reshape(-1, size)
        rows = whitened[cell[own]]
        left, right = _MAX_LEVERAGE * weights[own][..., np.newaxis] * rows, rows.transpose(0, 2, 1)
        column = scores[own][..., np.newaxis]
        if size <= len(inverse):
            column = np.linalg.solve(np.eye(size) - left @ right, column)
        else:  # a vessel can span more cells than there are effects: Woodbury's identity
            column += left @ np.linalg.solve(np.eye(len(inverse)) - right @ left, right @ column)
        scores[own] = column[..., 0]
    return Matrix((scores, (owner, cell)), shape=(trips, cells)), inverse
