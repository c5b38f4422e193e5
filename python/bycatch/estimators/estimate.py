"""What every estimator returns, and the log-scale interval that several of them share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]


class Estimate(NamedTuple):
    """One value per stratum in each field. NaN stands for unknown."""

    rate: Floats
    standard_error: Floats
    cv: Floats
    lower_95: Floats
    upper_95: Floats


def floats(*values: ArrayLike) -> tuple[Floats, ...]:
    """The arguments as float arrays of one shape."""
    return tuple(np.broadcast_arrays(*(np.asarray(value, dtype=np.float64) for value in values)))


def lognormal_bounds(
    estimate: ArrayLike, cv: ArrayLike, quantile: ArrayLike = 1.96
) -> tuple[Floats, Floats]:
    """The estimate divided and multiplied by exp(quantile·√ln(1 + CV²)): DW37's equation 9."""
    estimate, cv, quantile = floats(estimate, cv, quantile)
    factor = np.exp(quantile * np.sqrt(np.log1p(cv**2)))
    return estimate / factor, estimate * factor
