import math

import mpmath
import numpy as np
import pytest

from bycatch.estimators.ratio import ratio


def from_trips(animals, effort, **options):
    """The estimate, with each trip really left out in turn."""
    y, x = np.array(animals, float), np.array(effort, float)
    left_out = [np.delete(y, i).sum() / np.delete(x, i).sum() for i in range(len(y))]
    shift = y.sum() / x.sum() - np.array(left_out)
    return ratio(len(y), y.sum(), x.sum(), (shift**2).sum(), (shift**4).sum(), **options)


def t_quantile(df):
    def excess(t):
        return mpmath.betainc(df / 2, 0.5, 0, df / (df + t**2), regularized=True) - 0.05

    return float(mpmath.findroot(excess, 2.2))


def test_a_stratum_worked_by_hand():
    # 20 trips of effort 1: five took 8 animals. R = 2, and the shifts are 6/19 and −2/19.
    variance = (5 * 6**2 + 15 * 2**2) / 19**2
    effective_trips = (5 * 6**2 + 15 * 2**2) ** 2 / (5 * 6**4 + 15 * 2**4)
    sigma = math.sqrt(math.log(1 + variance / 4))
    lower = 2 / math.exp(t_quantile(19) * sigma)  # 3 × 8.57 is more than the 19 that there are
    upper = 2 * math.exp(t_quantile(effective_trips) * sigma)
    expected = [2, math.sqrt(variance), math.sqrt(variance) / 2, lower, upper]
    np.testing.assert_allclose(from_trips([8] * 5 + [0] * 15, [1] * 20), expected, rtol=1e-9)


def test_one_dominant_trip_keeps_three_degrees_of_freedom():
    result = from_trips([50] + [0] * 39, [1] * 40)
    sigma = math.sqrt(math.log(1 + 40 / 39))
    assert result.upper_95 == pytest.approx(1.25 * math.exp(3.182446 * sigma), rel=1e-6)
    effective_trips = (39**2 + 39) ** 2 / (39**4 + 39)
    assert result.lower_95 == pytest.approx(
        1.25 / math.exp(t_quantile(3 * effective_trips) * sigma)
    )


def test_trips_that_agree_exactly_keep_the_error_of_a_poisson_count():
    result = from_trips([1, 2, 3, 3], [100, 200, 300, 300])
    assert result.cv == pytest.approx(1 / 3)
    assert result.lower_95 < 0.01 < result.upper_95


@pytest.mark.parametrize("per_encounter", [1, 4.5])
def test_nothing_seen_still_has_an_upper_bound(per_encounter):
    result = from_trips([0, 0, 0], [1, 2, 2], animals_per_encounter=per_encounter)
    # 3.688879 is the exact upper 95% limit for a Poisson count of 0.
    np.testing.assert_allclose(result, [0, 0, np.nan, 0, 3.688879 * per_encounter / 5], rtol=1e-6)


def test_one_trip_has_no_interval_and_no_trips_no_rate():
    result = ratio([1, 1, 0], [3, 0, 0], [2, 2, 0], np.nan, np.nan)
    np.testing.assert_array_equal(result.rate, [1.5, 0, np.nan])
    assert np.isnan(result[1:]).all()


def test_the_unit_of_effort_only_scales_the_result():
    animals, hooks = [0, 3, 0, 1, 9, 0, 2], np.array([400, 900, 250, 40, 1000, 600, 300])
    per_hook, per_thousand = from_trips(animals, hooks), from_trips(animals, hooks / 1000)
    np.testing.assert_allclose(np.multiply(per_hook, [1000, 1000, 1, 1000, 1000]), per_thousand)


@pytest.mark.parametrize(("animals", "effort"), [(-1, 5), (1, 0)])
def test_impossible_sums_are_refused(animals, effort):
    with pytest.raises(ValueError, match="must have effort"):
        ratio(3, animals, effort, 0, 0)


def test_unequal_trips_match_r():
    # R 4.2.2, with d <- sapply(1:12, function(i) sum(y)/sum(x) - sum(y[-i])/sum(x[-i])) and qt().
    y = [0, 3, 0, 1, 9, 0, 2, 0, 0, 1, 0, 4]
    x = [400, 900, 250, 40, 1000, 600, 300, 750, 120, 500, 800, 650]
    expected = [3.1695721078e-3, 1.3986474136e-3, 0.44127325898, 1.1803104869e-3, 1.2133209138e-2]
    np.testing.assert_allclose(from_trips(y, x), expected, rtol=1e-9)
