"""Grouping, sorting and slicing of NumPy columns."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bycatch.estimators.estimate import Floats

Columns = Mapping[str, NDArray[Any]]
Positions = NDArray[np.intp]


def sum_by(group: Positions, values: Floats) -> Floats:
    return np.bincount(group, values).astype(np.float64)


def largest_by(group: Positions, values: Floats) -> Floats:
    """Of values that are not negative."""
    most = np.zeros(group.max(initial=-1) + 1)
    np.maximum.at(most, group, values)
    return most


def divide_or_0(values: Floats | float, divisors: Floats) -> Floats:
    """0 where a divisor is not positive."""
    return values / np.where(divisors > 0, divisors, np.inf)


def take(columns: Columns, rows: Any) -> dict[str, Any]:
    return {name: values[rows] for name, values in columns.items()}


def in_order(columns: Columns, key: str) -> dict[str, Any]:
    """By a column of small integers, which NumPy sorts by radix."""
    small = columns[key].astype(np.min_scalar_type(columns[key].max(initial=0)))
    return take(columns, np.argsort(small, kind="stable"))


def span(ordered: NDArray[Any], first: int, count: int = 1) -> slice:
    """The rows that have `first`, or any of `count` numbers from it."""
    return slice(*np.searchsorted(ordered, np.array([first, first + count], ordered.dtype)))
