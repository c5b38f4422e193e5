"""The fewest observed trips, by stratum, that give several totals a target CV at once.

With n of its N trips observed, a stratum adds v·(1/n − 1/N) to a total's variance. If trips could
be split, the problem would be convex, and its dual would put a price on each total's variance.
That solution is found first, and then made whole.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bycatch.estimators.columns import Columns, Positions
from bycatch.estimators.estimate import Floats

_ROUNDING = 1e-10  # of a variance, as a share of its target
_NEXT_TO_NONE = 1e-9  # of its target, the variance allowed to a total that cannot meet it
_MAX_EXCHANGES = 200_000  # strata² × totals, beyond which moving single trips is not tried


class Allocation(NamedTuple):
    trips: Floats  # whole, or else all of the stratum's
    limiting: Positions  # the total that does most to set each stratum's trips; -1 at the minimum
    bound: float  # no allocation has fewer trips, with a stratum's last part of a trip counted as 1


def allocate_fisheries(
    strata: Columns, variances: Columns, target_cv: float
) -> dict[str, NDArray[Any]]:
    """Allocate each fishery's trips on their own.

    `strata` has fishery, part, fleet_trips and least_trips, in order of part. `variances` has
    fishery, part, kind, discards, variance and lasting_variance, which no trips remove. A total
    whose target is below that gets every trip of its strata.
    """
    trips, limiting = np.zeros(len(strata["part"])), np.full(len(strata["part"]), -1)
    for fishery in np.unique(strata["fishery"]):
        own, rows = strata["fishery"] == fishery, variances["fishery"] == fishery
        rows &= variances["discards"] > 0
        kinds, kind = np.unique(variances["kind"][rows], return_inverse=True)
        stratum = np.searchsorted(strata["part"][own], variances["part"][rows])
        allowed = (target_cv * np.bincount(kind, variances["discards"][rows])) ** 2
        lasting = np.bincount(kind, variances["lasting_variance"][rows])
        allowed = np.maximum(allowed - lasting, _NEXT_TO_NONE * allowed)
        shares = np.zeros((len(kinds), own.sum()))
        shares[kind, stratum] = variances["variance"][rows] / allowed[kind]
        found = allocate(shares, strata["fleet_trips"][own], strata["least_trips"][own])
        trips[own], limiting[own] = found.trips, np.append(kinds, -1)[found.limiting]
    return {"part": strata["part"], "trips": trips, "limiting_kind": limiting}


def allocate(variances: Floats, sizes: Floats, least: Floats) -> Allocation:
    """`variances` has each total's v in each stratum, as a multiple of the variance it may have.

    Observing every trip leaves no variance, so there is always a solution.
    """
    problem = _Problem(variances, sizes, least)
    if not np.any(problem.excess(problem.least)):
        trips = np.minimum(problem.least, sizes)
        return Allocation(trips, np.full(len(sizes), -1), problem.least.sum())
    prices, split, bound = problem.relax()
    trips = problem.trim(problem.fill(np.maximum(np.floor(split + 1e-6), problem.least), prices))
    while trips.sum() > bound and (fewer := problem.one_fewer(trips)) is not None:
        trips = fewer
    limiting = np.argmax(prices[:, None] * variances, axis=0)
    # A total without a price can still be the one that rounding leaves a stratum's last trip to.
    unpriced = prices @ variances == 0
    limiting[unpriced] = np.argmax(variances[:, unpriced], axis=0)
    return Allocation(
        np.minimum(trips, sizes), np.where(trips > problem.least, limiting, -1), bound
    )


class _Problem:
    def __init__(self, variances: Floats, sizes: Floats, least: Floats) -> None:
        self.variances, self.sizes = variances, sizes
        self.most = np.ceil(sizes * (1 - 1e-12))
        self.least = np.minimum(least, self.most)

    def _factor(self, trips: Floats) -> Floats:
        return np.maximum(1 / trips - 1 / self.sizes, 0)

    def _over(self, trips: Floats) -> Floats:
        return self.variances @ self._factor(trips) - 1 - _ROUNDING

    def excess(self, trips: Floats) -> Floats:
        """By how much each total's variance is above its target."""
        return np.maximum(self._over(trips), 0)

    def _change(self, trips: Floats, step: int) -> Floats:
        """What a trip more or fewer in each stratum adds to each variance. Infinite if barred."""
        moved = np.clip(trips + step, self.least, self.most)
        change = self.variances * (self._factor(moved) - self._factor(trips))
        return np.where(moved == trips, np.inf, change)

    def relax(self) -> tuple[Floats, Floats, float]:
        """The prices, the trips if they could be split, and the bound that follows from them."""
        from scipy.optimize import minimize

        least = np.minimum(self.least, self.sizes)
        # Each total's price if it stood alone and no stratum had limits.
        allowed = 1 + self.variances @ (1 / self.sizes)
        scale = (np.sqrt(self.variances).sum(axis=1) / allowed) ** 2

        def cheapest(prices: Floats) -> Floats:
            return np.asarray(np.clip(np.sqrt(prices @ self.variances), least, self.sizes))

        def loss(scaled: Floats) -> tuple[float, Floats]:
            trips = cheapest(scaled * scale)
            over = self._over(trips)
            return -(trips.sum() + (scaled * scale) @ over), -scale * over

        start = np.full(len(scale), 1 / len(scale))
        options: Any = {"ftol": 1e-13, "maxiter": 500}
        limits = [(0, None)] * len(scale)
        best = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=limits, options=options)
        # Any prices give a true bound, and `fill` meets the targets, whether or not this converged.
        prices = best.x * scale
        return prices, cheapest(prices), math.ceil(-best.fun - 1e-6)

    def fill(self, trips: Floats, prices: Floats) -> Floats:
        """Add trips where they remove the most excess, until there is none."""
        trips, weights = trips.copy(), prices + 1e-3 * prices.max() + 1e-9
        while np.any(excess := self.excess(trips)):
            gains = np.clip(-self._change(trips, 1), 0, excess[:, None])
            trips[np.argmax(np.where(trips < self.most, weights @ gains, -1))] += 1
        return trips

    def trim(self, trips: Floats) -> Floats:
        """Take away the trips that later ones have made needless."""
        trips = trips.copy()
        while True:
            worst = (self._over(trips)[:, None] + self._change(trips, -1)).max(axis=0)
            if worst.min() > 0:
                return trips
            trips[np.argmin(worst)] -= 1

    def one_fewer(self, trips: Floats) -> Floats | None:
        """Take a trip away, and move others one at a time for as long as the excess falls."""
        if self.variances.size * len(trips) > _MAX_EXCHANGES or np.all(trips == self.least):
            return None
        trips = trips.copy()
        after = self._over(trips)[:, None] + self._change(trips, -1)
        trips[np.argmin(np.maximum(after, 0).sum(axis=0))] -= 1
        while excess := self.excess(trips).sum():
            after = self._over(trips)[:, None] + self._change(trips, -1)
            left = np.maximum(after[:, :, None] + self._change(trips, 1)[:, None], 0).sum(axis=0)
            np.fill_diagonal(left, np.inf)
            if left.min() >= excess * (1 - 1e-9):
                return None
            source, target = np.unravel_index(np.argmin(left), left.shape)
            trips[source] -= 1
            trips[target] += 1
        return trips
