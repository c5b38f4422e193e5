"""The one quantile of Student's t that 95% intervals need."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import stdtrit

from bycatch.estimators.estimate import Floats

NORMAL_975 = 1.959963984540054


def t_975(degrees_of_freedom: ArrayLike) -> Floats:
    """The 97.5th percentile of t, for 1 or more degrees of freedom, whole or not. NaN stays NaN."""
    return np.asarray(stdtrit(np.asarray(degrees_of_freedom, dtype=np.float64), 0.975))
