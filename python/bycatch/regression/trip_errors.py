"""Each trip's share of the error of a predicted total: how far leaving it out would move it.

The move is one step of the fit away from its answer, with the trip's own weight taken out of the
information. With one set in each trip, the sum of the squared shares is the HC3 sandwich.
"""

from typing import NamedTuple

import numpy as np

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import Codes, Matrix
from bycatch.regression.families import LOGNORMAL, Distribution
from bycatch.regression.fit import Fit
from bycatch.regression.newton import inverse_information
from bycatch.regression.rates import RateModel

# A trip that alone determines an effect has a leverage of 1 and a residual of 0 there.
_MAX_LEVERAGE = 1 - 1e-6


class Errors(NamedTuple):
    shares: Floats  # trips × totals
    model_variance: Floats  # per total, if the family were right and sets were independent


def trip_errors(model: RateModel, efforts: Matrix) -> Errors:
    """Of the totals `efforts @ model.rates`. A cell without a rate adds nothing."""
    trips = int(model.sets.trip.max()) + 1
    shares, variance = np.zeros((trips, efforts.shape[0])), np.zeros(efforts.shape[0])
    rates = np.nan_to_num(model.rates)
    for part, (factor, slope) in zip(model.parts, model.factors, strict=True):
        if not (fit := part.fit) or not fit.scale:
            continue
        by_predictor = np.divide(rates * slope, factor, np.zeros(len(rates)), where=rates > 0)
        matrix = Matrix(model.grid.matrix[:, part.columns] * by_predictor[:, np.newaxis])
        gradient = (efforts @ matrix).toarray()
        trip = model.sets.trip[fit.design.rows]
        scores, inverse = _left_out_scores(part.distribution, fit, trip, trips)
        shares += scores @ (fit.design.matrix @ (inverse @ gradient.T))
        variance += fit.scale * np.sum(gradient @ inverse * gradient, axis=1)
        if part.distribution is LOGNORMAL:  # whose mean also rests on its variance
            by_variance, df = efforts @ rates / 2, fit.residual_df
            squares = (fit.design.response - fit.predictor[fit.design.cell_of_row]) ** 2
            shares += np.outer(np.bincount(trip, squares - squares.mean(), trips) / df, by_variance)
            variance += 2 * (fit.scale * by_variance) ** 2 / df
    return Errors(shares, variance)


def _left_out_scores(
    distribution: Distribution, fit: Fit, trip: Codes, trips: int
) -> tuple[Matrix, Floats]:
    """Trips × cells of scores, raised for each trip's leverage, and the inverse information."""
    design, cells = fit.design, len(fit.predictor)
    mean = distribution.mean(fit.predictor[design.cell_of_row] + design.offset)
    slope = distribution.slope(mean)
    precision = slope / distribution.variance(fit, mean)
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
        leverage = weights[own][..., np.newaxis] * (rows @ rows.transpose(0, 2, 1))
        rest = np.eye(size) - _MAX_LEVERAGE * leverage
        scores[own] = np.linalg.solve(rest, scores[own][..., np.newaxis])[..., 0]
    return Matrix((scores, (owner, cell)), shape=(trips, cells)), inverse
