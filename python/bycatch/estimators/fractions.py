"""The error and bounds of the share of a catch that is discarded."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from bycatch.estimators.columns import Columns, span
from bycatch.estimators.errors import jackknife
from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Sample
from bycatch.estimators.shifts import Weights, by_ratio


class FractionErrors(NamedTuple):
    standard_error: Floats
    lower_95: Floats
    upper_95: Floats


def errors_of_sums(sample: Sample, terms: Columns, wanted: Columns) -> dict[str, Any]:
    """From int_fraction_terms, for the rows of int_fraction_totals in order of discard_kind."""
    count = 1 + max(int(of["sum_number"].max(initial=0)) for of in (terms, wanted))
    weights = Weights(sample, count, terms["sum_number"], terms["pool"], terms["error_effort"])
    errors = np.zeros((len(FractionErrors._fields), len(wanted["sum_number"])))
    for kind in np.unique(wanted["discard_kind"]):
        rows = span(wanted["discard_kind"], kind)
        sums = wanted["sum_number"][rows]
        rates = (by_ratio(sample, sample.caught(own)) for own in (kind, kind + 1))
        discards, kept = (weights.shifts(own.shifts) for own in rates)
        # A census has no terms, and an error of 0.
        scale = np.where(kept.scale > 0, kept.scale, 1)[sums]
        units = np.where(kept.scale > 0, weights.units, 2)[sums]
        amounts = np.array([wanted["discards"][rows], wanted["kept"][rows]]) / scale
        # Pooled years are multiples of one another, and are worked out once.
        alike = np.vstack([kept.row[sums], np.nan_to_num(amounts, nan=-1)]).astype(np.float32)
        _, first, place = np.unique(alike, axis=1, return_index=True, return_inverse=True)
        own, (thrown, landed) = kept.row[sums[first]], amounts[:, first]
        found = fraction_errors(thrown, landed, discards.rows[own], kept.rows[own], units[first])
        errors[:, rows] = np.array(found)[:, place.ravel()]
    keys = {name: wanted[name] for name in ("sum_number", "discard_kind")}
    return keys | dict(zip(FractionErrors._fields, errors, strict=True))


@np.errstate(divide="ignore", invalid="ignore")
def fraction_errors(
    discards: Floats,
    kept: Floats,
    discard_shifts: "csr_array[Any]",
    kept_shifts: "csr_array[Any]",
    units: Floats,
) -> FractionErrors:
    """The shifts are sums × units. Bounds are those of the odds, and so lie between 0 and 1.

    A fraction of 0 or 1 has no error, and nor has one whose whole catch is one unit's.
    """
    catch = discards + kept
    fraction = discards / catch
    # Without a unit, the fraction falls by its first-order shift × catch ÷ the catch that is left.
    growth = csr_array(discard_shifts + kept_shifts)
    whole = np.repeat(catch, np.diff(growth.indptr))
    left = whole - growth.data
    growth.data = growth.data / np.where(left > 1e-9 * whole, left, np.nan)
    # Those of the odds are the fraction's ÷ (1 − fraction)².
    linear = diags_array(1 / kept) @ discard_shifts - diags_array(discards / kept**2) @ kept_shifts
    is_known = (discards > 0) & (kept > 0) & np.isfinite(growth.sum(axis=1))
    odds = jackknife(discards / kept, csr_array(linear + linear * growth), units * is_known)
    return FractionErrors(
        odds.standard_error * (1 - fraction) ** 2,
        *(1 / (1 + 1 / bound) for bound in (odds.lower_95, odds.upper_95)),
    )
