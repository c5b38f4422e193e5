"""The mean of the sets' own rates with a bootstrap of sets, as SEDAR77-DW20 has it.

Strata are resampled 1,000 times. Those with many positive sets and no dominant one have a smooth
bootstrap distribution, which its exact moments describe more closely than 1,000 draws would.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bycatch.estimators.estimate import Estimate, Floats, floats
from bycatch.estimators.student_t import NORMAL_975

SEED = 77
DRAWS = 1_000
MAX_SETS_DRAWN = 100
MAX_SMOOTH_SKEWNESS = 0.5


class SetMoments(NamedTuple):
    """Strata of n sets, m of them positive, with the sums of their rates, squares and cubes."""

    n: ArrayLike
    m: ArrayLike
    rate_sum: ArrayLike
    rate_squares: ArrayLike
    rate_cubes: ArrayLike


class PositiveSets(NamedTuple):
    """How many sets had each rate above 0, in any order. `stratum` is a position in SetMoments."""

    stratum: ArrayLike
    rate: ArrayLike
    sets: ArrayLike


def set_sd(strata: SetMoments) -> Floats:
    """The standard deviation of single sets' rates, which DW20 prints. NaN for a single set."""
    n = floats(*strata)[0]
    _, standard_error, _ = _bootstrap_moments(strata)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray(standard_error * n / np.sqrt(n - 1))


def needs_draws(strata: SetMoments) -> NDArray[np.bool_]:
    """Which strata `mean_ratio` resamples, and so needs the positive sets of."""
    n, m, *_ = floats(*strata)
    _, _, skewness = _bootstrap_moments(strata)
    return (n > 1) & (m > 0) & ((m <= MAX_SETS_DRAWN) | (np.abs(skewness) > MAX_SMOOTH_SKEWNESS))


def bootstrap_kind(strata: SetMoments) -> NDArray[np.object_]:
    """How each stratum's bootstrap is done: `draws`, `draws_and_moments`, `moments` or None."""
    n, m, *_ = floats(*strata)
    kind = np.full(n.shape, None, dtype=object)
    kind[(n > 1) & (m > 0)] = "moments"
    drawn = needs_draws(strata)
    kind[drawn] = np.where(m[drawn] > MAX_SETS_DRAWN, "draws_and_moments", "draws")
    return kind


def mean_ratio(strata: SetMoments, positives: PositiveSets) -> Estimate:
    """Each stratum's mean rate, with the bootstrap's standard deviation and percentiles.

    `positives` must cover the strata that `needs_draws` picks. With m = 0 the rate is 0
    and has no CV or bounds. A single set has a rate and nothing else.
    """
    n, m, *_ = floats(*strata)
    rate, standard_error, skewness = _bootstrap_moments(strata)
    # Cornish and Fisher's quantiles. Equal rates have no skewness, and no spread for it to scale.
    lean = np.nan_to_num(skewness) * (NORMAL_975**2 - 1) / 6
    lower = rate + standard_error * (lean - NORMAL_975)
    upper = rate + standard_error * (lean + NORMAL_975)

    stratum, rates, sets = (np.asarray(column) for column in positives)
    order = np.argsort(stratum, kind="stable")
    starts = np.searchsorted(stratum[order], np.arange(len(n) + 1))

    def means(i: int) -> Floats:
        rows = order[starts[i] : starts[i + 1]]
        if sets[rows].sum() != m[i]:
            raise ValueError(f"stratum {i} has m = {m[i]:.0f}, but {sets[rows].sum()} rates")
        return resampled_means(int(n[i]), np.repeat(rates[rows], sets[rows]))

    # In order of n, so that resamples are reused, and in batches, so that memory stays small.
    drawn = np.flatnonzero(needs_draws(strata))
    drawn = drawn[np.argsort(n[drawn], kind="stable")]
    for start in range(0, len(drawn), 256):
        batch = drawn[start : start + 256]
        draws = np.sort([means(i) for i in batch])
        standard_error[batch] = draws.std(axis=1, ddof=1)
        lower[batch], upper[batch] = np.quantile(draws, [0.025, 0.975], axis=1)

    has_interval = (n > 1) & (m > 0)
    standard_error = np.where(n > 1, standard_error, np.nan)
    return Estimate(
        rate,
        standard_error,
        standard_error / np.where(has_interval, rate, np.nan),
        np.where(has_interval, lower, np.nan),
        np.where(has_interval, upper, np.nan),
    )


def resampled_means(n: int, positive_rates: Floats) -> Floats:
    """The means of 1,000 resamples of n sets, of which those not listed are zeros.

    The 100 largest rates are drawn set by set. The total of any others is close to normal, and is
    drawn as such. The result depends on nothing but n and the rates, whatever their order.
    """
    rates = np.sort(positive_rates)[::-1]
    large, small = rates[:MAX_SETS_DRAWN], rates[MAX_SETS_DRAWN:]
    times_drawn = _times_drawn(n)[: len(large)]
    # Not a matrix product, whose rounding can vary with the number of threads.
    totals: Floats = np.einsum("sd,s->d", times_drawn, large)
    if len(small):
        rng = np.random.default_rng([SEED, n, len(small)])
        remaining = n - times_drawn.sum(axis=0).astype(np.int64)
        others = rng.binomial(remaining, len(small) / (n - len(large)))
        totals += np.maximum(rng.normal(others * small.mean(), np.sqrt(others * small.var())), 0)
    return totals / n


@lru_cache(maxsize=1)
def _times_drawn(n: int) -> Floats:
    """How often each of the first 100 of n sets (rows) falls in each resample (columns)."""
    rng = np.random.default_rng([SEED, n])
    sets = min(n, MAX_SETS_DRAWN)
    resample = np.repeat(np.arange(DRAWS), rng.binomial(n, sets / n, DRAWS))
    cell = rng.integers(sets, size=len(resample)) * DRAWS + resample
    return np.bincount(cell, minlength=sets * DRAWS).reshape(sets, DRAWS).astype(np.float64)


def _bootstrap_moments(strata: SetMoments) -> tuple[Floats, Floats, Floats]:
    """The mean, standard deviation and skewness that endless resampling would find."""
    n, _, total, squares, cubes = floats(*strata)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = total / n
        second = squares / n - mean**2
        # Equal rates leave only rounding error, of either sign.
        second = np.where(second < 1e-12 * mean**2, 0, second)
        third = cubes / n - 3 * mean * second - mean**3
        skewness = np.where(second > 0, third / second**1.5 / np.sqrt(n), np.nan)
        return mean, np.sqrt(second / n), skewness
