"""The interval for a year's true total. This is the one place in which errors are combined.

Fates are added within a part, such as a fishery's estimated discards, and parts within a total.
Each source of error then gives a distance to either bound, and the distances add as squares.
"""

from typing import NamedTuple

import numpy as np

from bycatch.estimators.columns import Columns, Positions, largest_by, sum_by
from bycatch.estimators.errors import UNSEEN_EVENTS, few_units_margin, gamma_upper, log_bounds
from bycatch.estimators.estimate import Floats
from bycatch.estimators.student_t import NORMAL_975

_BIASES, _YEARS = ("gap", "bias"), ("years_error", "years_below", "years_above")
# What every estimator gives for each fate. models/statistics/sum_errors.yml describes them.
FATE_ERRORS = (
    *("estimate", "units", "squares", "floor", "correlation", "one_more", "unseen"),
    *("dispersion", *_BIASES, *_YEARS),
)

PART_COLUMNS = (
    *("total_number", "part_number", "amount", "weight", "unseen_weight", "may_offset"),
    *("own_variance", "mortality_below", "mortality_above", *FATE_ERRORS),
)


class Errors(NamedTuple):
    """Of the uncertain part of each total."""

    estimate: Floats
    units: Floats
    variance: Floats  # from sampling
    upper_variance: Floats  # the same, with a margin for few units and no credit for offsets
    one_more: Floats
    unseen: Floats
    dispersion: Floats  # 0 unless the estimate is of unobserved effort alone
    gap: Floats
    bias: Floats
    years_error: Floats
    years_below: Floats
    years_above: Floats


@np.errstate(invalid="ignore")
def add_fates(fates: Columns, part: Positions) -> Errors:
    """Rows have FATE_ERRORS, and the `weight` of their fate: 1, or the mortality of live ones.

    `unseen_weight` is the most that an unseen animal could weigh in that sense, and `own_variance`
    any that is independent of the shifts. `may_offset` is false where the weight is a mortality.
    """

    def total(name: str, power: int = 1) -> Floats:
        return sum_by(part, fates["weight"] ** power * fates[name])

    def largest(values: Floats) -> Floats:
        return largest_by(part, values)

    def largest_missed(name: str) -> Floats:
        weight = fates["unseen_weight"]
        return largest(np.where(weight > 0, weight * fates[name], 0))

    apart = total("squares", 2)
    together = sum_by(part, fates["weight"] * np.sqrt(fates["squares"])) ** 2
    floor, own = total("floor", 2), sum_by(part, fates["own_variance"])

    def variance(correlation: Floats, margin: Floats | float = 1) -> Floats:
        squares = apart + correlation * (together - apart)
        return np.asarray(np.maximum(margin * squares, floor) + own)

    correlation = largest(fates["correlation"] + 1) - 1
    # Were the credit given, a higher mortality could lower the upper bound.
    least = -largest(fates["may_offset"] * 1.0)
    units = largest(fates["units"])
    return Errors(
        estimate=total("estimate"),
        units=units,
        variance=variance(correlation),
        upper_variance=variance(np.maximum(correlation, least), few_units_margin(units)),
        one_more=largest_missed("one_more"),
        unseen=largest_missed("unseen"),
        dispersion=largest(fates["weight"] * fates["dispersion"]),
        **{name: total(name) for name in (*_BIASES, *_YEARS)},
    )


@np.errstate(invalid="ignore")
def add_parts(own: Errors, total: Positions) -> Errors:
    """Parts are independent samples. `total` says which each belongs to."""
    of = own._replace(units=own.units * (own.variance > 0))._asdict()
    added = "estimate", "units", "variance", "upper_variance", *_BIASES
    return Errors(
        **{name: sum_by(total, of[name]) for name in added},
        **{name: largest_by(total, of[name]) for name in ("one_more", "unseen", "dispersion")},
        **{name: np.sqrt(sum_by(total, of[name] ** 2)) for name in _YEARS},
    )


def sampling_bounds(errors: Errors) -> tuple[Floats, Floats]:
    """A method may be biased, so the bounds reach out from the estimate of `ratio` as well."""
    low, high = (errors.estimate + side(errors.gap, 0) for side in (np.minimum, np.maximum))
    variance, units = errors.variance, np.maximum(errors.units, 2)
    scaled = log_bounds(errors.estimate, units, variance, variance * errors.one_more**2)
    lower = np.where(errors.estimate > 0, scaled.lower_95 * low / errors.estimate, 0)
    # Catches come whole, which matters where little effort is unobserved: it may have had none.
    lower = np.maximum(lower - errors.dispersion, 0)
    upper = gamma_upper(high, errors.upper_variance, errors.one_more)
    # Small catches are no evidence against large ones, so the bound of no catch is a floor. It
    # rises a little with the estimate, so that every animal seen raises it.
    return lower, np.maximum(upper, UNSEEN_EVENTS * errors.unseen + high / 10)


@np.errstate(divide="ignore", invalid="ignore")
def interval(
    errors: Errors, total: Floats, mortality_below: Floats, mortality_above: Floats
) -> dict[str, Floats]:
    """`total` also has what was counted. Each source of error adds its own variance."""
    lower, upper = sampling_bounds(errors)
    below = [errors.estimate - lower, errors.years_below, mortality_below]
    above = [upper - errors.estimate, errors.years_above, mortality_above]
    # Downwards the errors multiply, so that no bound is negative.
    down = np.linalg.norm(np.log1p(-np.minimum(np.divide(below, total), 1)), axis=0)
    # If the unobserved effort may have caught none, only the count is certain.
    may_be_none = (errors.estimate > 0) & (lower == 0)
    # Where nothing was seen, the error is that of one catch.
    unseen = (errors.estimate == 0) * np.maximum(errors.one_more, errors.unseen) ** 2
    return {
        "sampling_variance": errors.variance + errors.bias**2 + unseen,
        "years_variance": errors.years_error**2,
        "mortality_variance": ((mortality_below + mortality_above) / (2 * NORMAL_975)) ** 2,
        "lower_95": np.where((total > 0) & ~may_be_none, total * np.exp(-down), 0),
        "upper_95": total + np.linalg.norm(above, axis=0),
    }


def total_errors(rows: Columns) -> dict[str, Floats]:
    """For the rows of int_total_parts, in any order."""
    total, part = (rows[name].astype(np.intp) for name in ("total_number", "part_number"))
    key = total * (part.max(initial=0) + 1) + part
    _, of_part, part = np.unique(key, return_index=True, return_inverse=True)
    of_total = np.unique(total, return_index=True)[1]
    errors = add_parts(add_fates(rows, part), total[of_part])
    mortality = (rows[name][of_total] for name in ("mortality_below", "mortality_above"))
    found = interval(errors, sum_by(total[of_part], sum_by(part, rows["amount"])), *mortality)
    return {"total_number": total[of_total].astype(np.float64), **found}


def fate_bounds(fates: Columns) -> dict[str, Floats]:
    """Each row's own error, and the distances to its bounds."""
    estimate = fates["estimate"]
    ones = dict.fromkeys(("weight", "unseen_weight", "may_offset"), np.ones(len(estimate)))
    zeros = dict.fromkeys(("own_variance", "correlation"), 0 * estimate)
    errors = add_fates({**fates, **ones, **zeros}, np.arange(len(estimate)))
    found = interval(errors, estimate, 0 * estimate, 0 * estimate)
    known = np.where(fates["units"] > 1, 1, np.nan)
    return {
        "error": known * np.sqrt(found["sampling_variance"] + found["years_variance"]),
        "below": known * (estimate - found["lower_95"]) + 0 * found["upper_95"],
        "above": known * (found["upper_95"] - estimate),
    }
