"""Every method's rate for every pool and kind of discard."""

from typing import Any

import numpy as np

from bycatch.estimators.columns import Columns, Positions, span
from bycatch.estimators.delta_lognormal import delta_lognormal
from bycatch.estimators.estimate import Estimate, Floats
from bycatch.estimators.mean_ratio import (
    PositiveSets,
    SetMoments,
    bootstrap_kind,
    mean_ratio,
    needs_draws,
    set_sd,
)
from bycatch.estimators.ratio import ratio
from bycatch.estimators.sample import Sample
from bycatch.estimators.threads import in_threads


def pool_rates(sample: Sample, sums: Columns) -> dict[str, Any]:
    """A row for each method and each row of `sums`: those of int_pool_sums, in order of kind."""
    # Where a set has no effort, and so no rate of its own, two methods have no sets to work with.
    is_known = ~np.isnan(sums["animals"])
    has_own_rates = is_known & (sums["sets_without_effort"] == 0)
    moments = SetMoments(*(sums[name] * has_own_rates for name in SetMoments._fields))
    drawn = needs_draws(moments)
    effort, squares, fourths, encounter = np.zeros((4, len(drawn)))
    efforts, one_animal = sample.effort.of_pool, sums["one_animal"]

    def add_up(kind: int) -> tuple[Positions, Floats]:
        """Fill the kind's own rows, and give the rates of the sets that are to be resampled."""
        rows = span(sums["kind"], kind)
        pools, catch = sums["pool"][rows], sample.catch(kind)
        animals, of_trips = sample.animals(catch)
        square = sample.shifts(animals, sample.effort) ** 2
        effort[rows] = efforts[pools]
        squares[rows], fourths[rows] = (sample.per_pool(v)[pools] for v in (square, square**2))
        met = sample.trips.per_pool(np.sign(of_trips))
        size = np.where(met > 0, sample.per_pool(animals) / np.maximum(met, 1), np.nan)
        encounter[rows] = np.fmax(size[sums["widest_pool"][rows]], one_animal[rows])
        position, rate = sample.rates_in(pools[drawn[rows]], catch)
        return rows.start + np.flatnonzero(drawn[rows])[position], rate

    none = np.zeros(0, np.intp), np.zeros(0)
    positions, rates = zip(none, *in_threads(add_up, np.unique(sums["kind"])), strict=True)

    def columns(method: str, estimate: Estimate, share_of: str, **more: Any) -> dict[str, Any]:
        share = np.where(np.isnan(estimate.rate), np.nan, sums[f"largest_share_of_{share_of}"])
        return {
            **{name: sums[name] for name in ("pool", "kind")},
            "method": np.full(len(drawn), method, object),
            **estimate._asdict(),
            "largest_set_share": share,
            "encounter": encounter,
            "one_animal": one_animal,
            "set_sd": np.full(len(drawn), np.nan),
            "bootstrap": np.full(len(drawn), None),
            **more,
        }

    by_logs = delta_lognormal(moments.n, moments.m, sums["log_mean"], sums["log_variance"])
    stratum = np.concatenate(positions)
    by_mean = mean_ratio(
        moments, PositiveSets(stratum, np.concatenate(rates), np.ones_like(stratum))
    )
    of_mean = {"set_sd": set_sd(moments), "bootstrap": bootstrap_kind(moments)}
    units = sums["units"] * (is_known & (effort > 0))
    by_ratio = ratio(units, sums["animals"], effort, squares, fourths, encounter, one_animal)
    tables = [
        columns("delta_lognormal", by_logs, "rates"),
        columns("mean_ratio", by_mean, "rates", **of_mean),
        columns("ratio", by_ratio, "animals"),
    ]
    return {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
