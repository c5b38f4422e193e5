"""How far leaving out a sampling unit moves a year's numbers at length, and its mean sizes.

Every step is done again without the unit: each cell's discards, its composition, and what the
cells without lengths borrow. The estimates themselves are SQL's.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array

from bycatch.estimators.columns import Columns, Positions, divide_or_0, span, take
from bycatch.estimators.errors import spread
from bycatch.estimators.estimate import Floats
from bycatch.estimators.sample import Sample
from bycatch.estimators.shifts import by_ratio

SEXES = ("female", "male", "unknown")  # a class is its bin × 3 + its place here

# The sums of a visit that come before its animals by class.
_CAUGHT, _ANIMALS, _LENGTH, _WEIGHT, _WITH_WEIGHT = range(_SUMS := 5)
_MINOR_SHIFT = 0.01  # of a cell's discards. Smaller ones act as if they were linear
_ROUNDING = 1e-9


class Measured(NamedTuple):
    """A row for each visit of a unit to a cell in a year, raised to its sets. In order of unit."""

    unit: Positions
    cell: Positions
    sums: Floats
    classes: Positions  # of the columns after the first five, in order

    @classmethod
    def of(cls, rows: Columns, cells: int) -> "Measured":
        """From unit, cell, class, animals, length, animal_catch and animal_weight."""
        keys, visit = np.unique(rows["unit"] * cells + rows["cell"], return_inverse=True)
        is_present = np.bincount(rows["class"]) > 0
        width, weight = _SUMS + np.count_nonzero(is_present), rows["animal_weight"]
        place = visit * width + _SUMS - 1 + np.cumsum(is_present)[rows["class"]]
        sums = np.bincount(place, rows["animals"], len(keys) * width).reshape(-1, width)
        each = rows["animal_catch"], 1, rows["length"], np.nan_to_num(weight), ~np.isnan(weight)
        for column, values in enumerate(each):
            sums[:, column] = np.bincount(visit, rows["animals"] * values)
        unit, cell = np.divmod(keys, cells)
        return cls(unit, cell, np.asarray(sums, np.float64), np.flatnonzero(is_present))


class CellShifts:
    """The share by which each cell's discards fall when each unit is left out."""

    def __init__(self, shifts: "csr_array[Any]") -> None:
        """From a matrix of cells × all units, of which most may have no part in these cells."""
        # The last column, of zeros, stands for those.
        self._units, column = np.unique(
            np.append(shifts.indices, shifts.shape[1]), return_inverse=True
        )
        self._shifts = np.zeros((shifts.shape[0], len(self._units)))
        cell = np.repeat(np.arange(shifts.shape[0]), np.diff(shifts.indptr))
        self._shifts[cell, column[:-1]] = shifts.data
        self._products = self._shifts @ self._shifts.T
        self._least = 1e-12 * np.trace(self._products)
        self._major = self._units[abs(self._shifts).max(axis=0) >= _MINOR_SHIFT]

    def merged(self, measured: Positions) -> tuple[Positions, Floats]:
        """The units that are left out one by one, and their shifts.

        A pool can have thousands of others, which measured nothing and move it little. They follow
        as one more column for each cell, with the same sums of squares and products.
        """
        units = np.union1d(measured, self._major) if len(self._major) else measured
        column = np.searchsorted(self._units, units)
        own = self._shifts[:, np.where(self._units[column] == units, column, -1)]
        values, vectors = np.linalg.eigh(self._products - own @ own.T)
        sizes = np.sqrt(np.where(values > self._least, values, 0))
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
    """One fishery's cells in one year, in turns: first whole, and then without each unit."""

    def __init__(self, discards: Floats, shifts: CellShifts, visits: Measured) -> None:
        self._visits, self._first_visits = visits, _starts(visits.unit)
        units, shares = shifts.merged(visits.unit[self._first_visits])
        self._turn = 1 + np.searchsorted(units, visits.unit)
        left = np.hstack([np.ones((len(discards), 1)), 1 - shares])
        self._discards = discards[:, None] * np.where(left > _ROUNDING, left, 0)
        self._sums = (visits.cell == np.arange(len(discards))[:, None]) @ visits.sums
        caught = np.repeat(self._sums[:, [_CAUGHT]], left.shape[1], axis=1)
        caught[visits.cell, self._turn] -= visits.sums[:, _CAUGHT]
        is_measured = caught > _ROUNDING * caught[:, :1]
        self._lenders = self._discards * is_measured
        self._raising = self._lenders / np.where(is_measured, caught, 1)
        bins = visits.classes // len(SEXES)
        self._to_bins = 1.0 * (bins[:, None] == bins[_starts(bins)])

    @np.errstate(divide="ignore", invalid="ignore")
    def errors(self, is_own: Any, total: float, total_error: float | None = None) -> Errors:
        """Of the composition of the cells that `is_own` marks, scaled to `total`.

        `total_error` is given where the cells' shifts do not tell it. Their part in the total then
        shrinks to fit it, or else the rest of it moves all the classes in proportion.
        """
        discards, sums = is_own @ self._discards, self._raised(is_own)
        sums[discards == 0] = 0
        animals, with_weight = sums[:, _ANIMALS], sums[:, _WITH_WEIGHT]
        mean_weight = sums[:, _WEIGHT] / np.where(
            with_weight > _ROUNDING * animals, with_weight, np.nan
        )
        shares = sums[:, _SUMS:] @ self._to_bins / animals[:, None]
        relative = discards / discards[0]
        means = np.column_stack([relative, sums[:, _LENGTH] / animals, mean_weight, shares])
        shifted, length_se, weight_se, *of_shares = _error(means)
        variance = float(np.dot(of_shares, of_shares))

        wanted = shifted if total_error is None else total_error / total
        totals = total * (1 - (1 - relative) * (wanted / shifted if wanted < shifted else 1))
        sums[:, _WEIGHT] = mean_weight * animals
        amounts = sums * (totals / discards)[:, None]
        # A unit that has all the discards leaves no composition but the whole sample's.
        amounts[discards == 0] = totals[discards == 0, None] / total * amounts[0]
        errors = np.hypot(_error(amounts), np.sqrt(max(wanted**2 - shifted**2, 0)) * amounts[0])
        return Errors(
            errors[_SUMS:],
            wanted * total,
            errors[_ANIMALS],
            errors[_WEIGHT],
            length_se,
            weight_se,
            shares[0] @ (1 - shares[0]) / variance if variance > _ROUNDING**2 else np.nan,
        )

    def _raised(self, is_own: Any) -> Floats:
        """Turns × sums, each raised as int_length_classes raises it."""
        visits, to_borrow = self._visits, is_own @ (self._discards - self._lenders)
        borrowed = np.where(to_borrow > 0, to_borrow / self._lenders.sum(axis=0), 0)
        scale = self._raising * (is_own[:, None] + borrowed)
        raised = scale.T @ self._sums
        own = visits.sums * scale[visits.cell, self._turn, None]
        if len(self._first_visits) < len(own):
            own = np.add.reduceat(own, self._first_visits)
        raised[self._turn[self._first_visits]] -= own
        return np.asarray(raised)


def composition_errors(
    sample: Sample, kinds: dict[str, list[int]], parts: Columns, wanted: Columns, rows: Columns
) -> Iterator[tuple[int, Any, bool, Errors]]:
    """Each wanted composition's number, classes, whether its units are trips, and errors.

    `parts` is int_length_cells and `rows` int_raised_lengths, both in order of part.
    """

    @lru_cache(1)
    def of_species(species: str) -> tuple[Any, "csr_array[Any]"]:
        rates, shifts = by_ratio(sample, sample.caught(*kinds[species]))
        return rates, sample.by_unit(shifts)

    @lru_cache(1)  # pooled years all have the same
    def of_pools(species: str, pools: tuple[int, ...], shares: tuple[float, ...]) -> CellShifts:
        (rates, shifts), pool = of_species(species), np.array(pools)
        factor = divide_or_0(np.array(shares), rates[pool] * (pool >= 0))
        relative = shifts[pool]
        relative.data *= np.repeat(factor, np.diff(relative.indptr))
        return CellShifts(relative)

    for number in np.unique(wanted["fishery_year"]):
        own = span(parts["fishery_year"], number)
        cells = take(parts, own)
        measured = take(rows, span(rows["part"], own.start, own.stop - own.start))
        discards, cell = np.nan_to_num(cells["discards"]), measured["part"] - own.start
        counts = discards[cell] > 0
        if not counts.any():
            continue
        # As in a pool, lengths from one vessel fall back to its trips.
        units, trips = (np.ptp(measured[key][counts]) for key in ("unit_key", "trip_key"))
        is_by_trip = bool(trips and not units)
        measured |= {"cell": cell, "unit": measured["trip_key" if is_by_trip else "unit_key"]}
        visits = Measured.of(measured, len(discards))
        shifts = of_pools(cells["species"][0], tuple(cells["pool"]), tuple(cells["error_share"]))
        year = Year(discards, shifts, visits)
        for row in np.flatnonzero(wanted["fishery_year"] == number):
            region = wanted["region"][row]
            is_own = (cells["region"] == region) | (region == "combined")
            error = None if wanted["is_plain"][row] else wanted["standard_error"][row]
            errors = year.errors(is_own, wanted["discards"][row], error)
            yield wanted["composition"][row], visits.classes, is_by_trip, errors


def _starts(values: Positions) -> Positions:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.concatenate([[True], values[1:] != values[:-1]]))


def _error(turns: Floats) -> Floats:
    """Of each column, from its value in the whole sample and then without each unit."""
    return np.sqrt(spread((turns[0] - turns[1:]).T).squares)
