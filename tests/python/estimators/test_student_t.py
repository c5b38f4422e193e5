import mpmath
import numpy as np
import pytest

from bycatch.estimators.student_t import t_975


@pytest.mark.parametrize("df", [1, 2, 3, 3.37, 7.5, 44, 1_000, 200_000])
def test_quantile_leaves_the_right_tail(df):
    t = mpmath.mpf(float(t_975(df)))
    tail = mpmath.betainc(df / 2, 0.5, 0, df / (df + t**2), regularized=True) / 2
    assert float(tail) == pytest.approx(0.025, abs=1e-9)


def test_arrays_keep_their_shape_and_their_unknowns():
    np.testing.assert_allclose(t_975([[3, np.nan, 10]]), [[3.182446, np.nan, 2.228139]], rtol=1e-6)
    assert t_975([]).shape == (0,)
