"""The error and bounds of the share of a catch that is discarded."""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array

from bycatch.estimators.errors import jackknife
from bycatch.estimators.estimate import Floats


class FractionErrors(NamedTuple):
    standard_error: Floats
    lower_95: Floats
    upper_95: Floats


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
