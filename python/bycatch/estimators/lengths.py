"""How far leaving out a sampling unit moves a year's numbers at length, and its mean sizes.

Every step is done again without the unit: each cell's discards, its composition, and what the
cells without lengths borrow. The estimates themselves are SQL's.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.errors import spread
from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Columns, Positions

SEXES = ("female", "male", "unknown")  # a class is its bin × 3 + its place here

# The sums of a visit that come before its animals by class.
_CAUGHT, _ANIMALS, _LENGTH, _WEIGHT, _WITH_WEIGHT = range(_SUMS := 5)
_MINOR_SHIFT = 0.01  # of a cell's discards. Smaller ones act as if they were linear
_ROUNDING = 1e-9


class Visits(NamedTuple):
    """What each unit measured in each cell of a year, raised to its sets. In order of unit."""

    unit: Positions
    cell: Positions
    sums: Floats
    classes: Positions  # of the columns after the first five, in order

    @classmethod
    def of(cls, rows: Columns, cells: int) -> "Visits":
        """From unit, cell, class, animals, length, animal_catch and animal_weight."""
        keys, visit = np.unique(rows["unit"] * cells + rows["cell"], return_inverse=True)
        is_present = np.bincount(rows["class"]) > 0
        width, weight = _SUMS + np.count_nonzero(is_present), rows["animal_weight"]
        place = visit * width + _SUMS - 1 + np.cumsum(is_present)[rows["class"]]
        sums = np.bincount(place, rows["animals"], len(keys) * width).reshape(-1, width)
        each = rows["animal_catch"], 1, rows["length"], np.nan_to_num(weight), ~np.isnan(weight)
        for column, values in enumerate(each):
            sums[:, column] = np.bincount(visit, rows["animals"] * values)
        return cls(*np.divmod(keys, cells), sums.astype(np.float64), np.flatnonzero(is_present))


class CellShifts:
    """The share by which each cell's discards fall when each unit is left out."""

    def __init__(self, shifts: "csr_array[Any]") -> None:
        """From a matrix of cells × all units, of which most may have no part in these cells."""
        self._units, column = np.unique(shifts.indices, return_inverse=True)
        self._shifts = np.zeros((shifts.shape[0], len(self._units) + 1))
        cell = np.repeat(np.arange(shifts.shape[0]), np.diff(shifts.indptr))
        self._shifts[cell, column] = shifts.data
        self._products = self._shifts @ self._shifts.T
        self._major = self._units[abs(self._shifts[:, :-1]).max(axis=0) >= _MINOR_SHIFT]

    def merged(self, measured: Positions) -> tuple[Positions, Floats]:
        """The units that are left out one by one, and their shifts.

        A pool can have thousands of others, which measured nothing and move it little. They follow
        as one more column for each cell, with the same sums of squares and products.
        """
        units = np.union1d(measured, self._major)
        column = np.searchsorted(self._units, units)
        own = self._shifts[:, np.where(np.append(self._units, -1)[column] == units, column, -1)]
        values, vectors = np.linalg.eigh(self._products - own @ own.T)
        sizes = np.sqrt(np.where(values > 1e-12 * np.trace(self._products), values, 0))
        return units, np.hstack([own, (vectors * sizes) @ vectors.T])


class Errors(NamedTuple):
    """Of one composition. NaN stands for unknown."""

    of_classes: Floats
    discards_se: float
    animals_se: float
    weight_se: float
    mean_length_se: float
    mean_weight_se: float
    n_effective: float


class Year:
    """One fishery's cells in one year: first whole, and then without each unit in turn."""

    def __init__(self, discards: Floats, shifts: CellShifts, visits: Visits) -> None:
        units, shares = shifts.merged(visits.unit)
        self._visits, self._turn = visits, 1 + np.searchsorted(units, visits.unit)
        self._discards = discards[:, None] * np.maximum(1 - np.pad(shares, ((0, 0), (1, 0))), 0)
        self._discards[self._discards < _ROUNDING * discards[:, None]] = 0
        self._sums = (visits.cell == np.arange(len(discards))[:, None]) @ visits.sums
        self._caught = np.repeat(self._sums[:, [_CAUGHT]], self._discards.shape[1], axis=1)
        self._caught[visits.cell, self._turn] -= visits.sums[:, _CAUGHT]

    @np.errstate(divide="ignore", invalid="ignore")
    def errors(self, is_own: Any, total: float, total_error: float | None = None) -> Errors:
        """Of the composition of the cells that `is_own` marks, scaled to `total`.

        `total_error` is given where the cells' shifts do not tell it. Their part in the total then
        shrinks to fit it, or else the rest of it moves all the classes in proportion.
        """
        discards = self._discards[is_own].sum(axis=0)
        per_catch = self._raised(is_own) / discards
        falls = 1 - discards / discards[0]
        shifted = float(_error(falls)[0])
        wanted = shifted if total_error is None else total_error / total
        totals = total * (1 - falls * (wanted / shifted if wanted < shifted else 1))
        rest = np.sqrt(np.maximum(wanted**2 - shifted**2, 0))

        mean_length = per_catch[_LENGTH] / per_catch[_ANIMALS]
        has_weight = per_catch[_WITH_WEIGHT] > _ROUNDING * per_catch[_ANIMALS]
        mean_weight = np.where(has_weight, per_catch[_WEIGHT] / per_catch[_WITH_WEIGHT], np.nan)
        bins = self._visits.classes // len(SEXES)
        shares = (np.unique(bins)[:, None] == bins) @ per_catch[_SUMS:] / per_catch[_ANIMALS]
        variance = np.sum(_error(shares) ** 2)
        n_effective = np.sum(shares[:, 0] * (1 - shares[:, 0])) / variance

        per_catch[_WEIGHT] = mean_weight * per_catch[_ANIMALS]
        # A unit that has all the discards leaves none, of whatever composition.
        per_catch[:, discards == 0] = np.where(totals[discards == 0] > 0, per_catch[:, :1], 0)
        errors = np.hypot(_error(per_catch * totals), rest * total * per_catch[:, 0])
        return Errors(
            errors[_SUMS:],
            wanted * total,
            errors[_ANIMALS],
            errors[_WEIGHT],
            *_error(np.array([mean_length, mean_weight])),
            n_effective if variance > _ROUNDING**2 else np.nan,
        )

    def _raised(self, is_own: Any) -> Floats:
        """Each of the sums, in each turn, as int_length_classes raises it."""
        visits, is_measured = self._visits, self._caught > _ROUNDING * self._caught[:, :1]
        lenders = self._discards * is_measured
        to_borrow = (self._discards - lenders)[is_own].sum(axis=0)
        lent = np.where(to_borrow > 0, to_borrow / lenders.sum(axis=0), 0)
        scale = lenders * (is_own[:, None] + lent) / np.where(is_measured, self._caught, 1)
        raised = scale.T @ self._sums
        turns, first = np.unique(self._turn, return_index=True)
        own = visits.sums * scale[visits.cell, self._turn, None]
        raised[turns] -= own if len(turns) == len(own) else np.add.reduceat(own, first)
        return np.ascontiguousarray(raised.T)


def _error(turns: Floats) -> Floats:
    """Of each statistic, from its value in the whole sample and then without each unit."""
    turns = np.atleast_2d(turns)
    return np.sqrt(spread(turns[:, :1] - turns[:, 1:]).squares)
