import math
import tracemalloc

import numpy as np
import pytest

from bycatch.estimators.mean_ratio import (
    PositiveSets,
    SetMoments,
    bootstrap_kind,
    mean_ratio,
    resampled_means,
    set_sd,
)

# The share of 1,000 draws that falls beyond a true 2.5% point has this standard deviation.
MONTE_CARLO_ERROR = math.sqrt(0.025 * 0.975 / 1000)


def summarise(*strata):
    """The arguments of `mean_ratio` for strata given as (n, positive rates)."""
    sums, pairs = [], []
    for position, (n, rates) in enumerate(strata):
        rates = np.sort(np.array(rates, float))
        sums.append([n, len(rates), rates.sum(), (rates**2).sum(), (rates**3).sum()])
        pairs += [(position, *pair) for pair in zip(*np.unique_counts(rates), strict=True)]
    columns = zip(*pairs, strict=True) if pairs else ([], [], [])
    return SetMoments(*np.transpose(sums)), PositiveSets(*map(np.array, columns))


def plain_bootstrap(n, rates, draws=40_000):
    """Resampled means the slow way, zeros and all."""
    rng = np.random.default_rng(0)
    sets = np.concatenate([rates, np.zeros(n - len(rates))])
    batches = range(draws // 1000)
    return np.concatenate([rng.choice(sets, (1000, n)).mean(axis=1) for _ in batches])


def lognormal(m, sigma):
    return np.random.default_rng(m).lognormal(0, sigma, m)


def test_dw20_table_3_in_2013():
    strata, positives = summarise((20, [2 / 76]))
    result = mean_ratio(strata, positives)
    assert result.rate == pytest.approx(0.00131579, abs=5e-9)
    assert set_sd(strata) == pytest.approx(0.005884389, abs=5e-10)
    # The positive set is drawn Binomial(20, 0.05) times: 0 in 36% of resamples, over 3 in 2%.
    assert result.lower_95 == 0
    assert 3 - 1e-9 <= result.upper_95 / result.rate <= 4
    assert result.cv == pytest.approx(math.sqrt(0.95), rel=0.08)


@pytest.mark.parametrize(
    ("n", "rates", "kind", "errors"),
    [
        (649, lognormal(25, 1), "draws", 3),
        (30, lognormal(30, 1), "draws", 3),
        (400, lognormal(100, 2), "draws", 3),
        (400, [*lognormal(300, 1), 200], "draws_and_moments", 3),
        (102, [*lognormal(101, 1), 90], "draws_and_moments", 3),
        (600, lognormal(101, 0.3), "moments", 1),
        (101, lognormal(101, 1), "moments", 1),
        (500, [*lognormal(150, 0.5), 16], "moments", 1),  # skewness just under the limit
        (300, np.ceil(lognormal(120, 0.5)), "moments", 1),  # whole numbers, as per-set rates are
    ],
)
def test_bounds_agree_with_a_plain_bootstrap(n, rates, kind, errors):
    strata, positives = summarise((n, rates))
    result, plain = mean_ratio(strata, positives), plain_bootstrap(n, rates)
    assert bootstrap_kind(strata)[0] == kind
    assert result.rate == pytest.approx(np.sum(rates) / n)
    assert result.standard_error == pytest.approx(plain.std(), rel=errors / math.sqrt(2 * 1000))
    for tail in (np.mean(plain < result.lower_95), np.mean(plain > result.upper_95)):
        assert tail == pytest.approx(0.025, abs=errors * MONTE_CARLO_ERROR)


def test_draws_ignore_row_order_and_other_strata():
    mine = (200, lognormal(12, 1))
    alone = np.array(mean_ratio(*summarise(mine)))[:, 0]
    strata, positives = summarise((200, lognormal(90, 1)), (7, [1, 1, 2]), mine, (900, [4]))
    order = np.random.default_rng(1).permutation(len(positives.rate))
    shuffled = PositiveSets(*(column[order] for column in positives))
    np.testing.assert_array_equal(np.array(mean_ratio(strata, shuffled))[:, 2], alone)


def test_strata_without_an_interval():
    strata, positives = summarise((0, []), (9, []), (1, [2.5]))
    nan = np.nan
    expected = [[nan, 0, 2.5], [nan, 0, nan], [nan] * 3, [nan] * 3, [nan] * 3]
    np.testing.assert_array_equal(mean_ratio(strata, positives), expected)
    np.testing.assert_array_equal(set_sd(strata), [nan, 0, nan])
    assert list(bootstrap_kind(strata)) == [None] * 3


@pytest.mark.parametrize("n", [4, 500])
def test_equal_rates_have_no_spread(n):
    result = mean_ratio(*summarise((n, [0.1] * n)))
    np.testing.assert_allclose(np.ravel(result), [0.1, 0, 0, 0.1, 0.1], atol=1e-12)


def test_missing_positive_sets_are_refused():
    strata, _ = summarise((10, [1, 2]))
    with pytest.raises(ValueError, match="m = 2, but 1 rates"):
        mean_ratio(strata, PositiveSets([0], [1.0], [1]))


def test_memory_does_not_grow_with_the_number_of_sets():
    rates = lognormal(5000, 2)
    tracemalloc.start()
    means = resampled_means(10_000_000, rates)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert means.shape == (1000,)
    assert peak < 10e6
