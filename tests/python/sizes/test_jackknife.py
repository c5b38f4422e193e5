"""The errors of compositions and fractions, against leaving out each unit the long way."""

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

from bycatch.estimators.fractions import fraction_errors
from bycatch.estimators.lengths import CellShifts, Measured, Year

CELLS, CLASSES = 4, 12


def sample(draw, units, share_measured):
    """Each unit's effort and catch in each cell, and rows of measured animals."""
    effort = draw.gamma(3, size=(CELLS, units)) * (draw.random((CELLS, units)) < 0.7)
    catch = effort * draw.gamma(2, size=effort.shape)
    cell, unit = np.nonzero(catch * (draw.random(catch.shape) < share_measured))
    cell, unit = np.repeat(cell[cell > 0], 3), np.repeat(unit[cell > 0], 3)  # cell 0 borrows
    classes = draw.integers(CLASSES // 2, size=len(cell)) + 2 * cell
    rows = {"cell": cell, "unit": unit, "class": classes, "length": 10.0 + classes}
    rows |= {"animals": catch[cell, unit] / 3, "animal_catch": np.ones(len(cell))}
    return effort, catch, pd.DataFrame(rows | {"animal_weight": rows["length"] ** 3})


def numbers(effort, catch, rows, is_own):
    """By the four steps of docs/lengths.md. Each cell's fleet has an effort of 100."""
    discards = 100 * catch.sum(axis=1) / np.maximum(effort.sum(axis=1), 1e-300)
    raised = np.zeros((CELLS, CLASSES))
    np.add.at(raised, (rows["cell"], rows["class"]), rows["animals"])
    has = raised.any(axis=1)
    shares = np.zeros_like(raised)
    shares[has] = raised[has] / raised[has].sum(axis=1, keepdims=True)
    shares[~has] = discards[has] @ shares[has] / discards[has].sum()
    return discards[is_own] @ shares[is_own]


def year_of(effort, catch, rows):
    rate = catch.sum(axis=1, keepdims=True) / effort.sum(axis=1, keepdims=True)
    rest = effort.sum(axis=1, keepdims=True) - effort
    shifts = np.where(rest > 1e-12, (catch / rate - effort) / np.maximum(rest, 1e-12), 1)
    visits = Measured.of({name: values.to_numpy() for name, values in rows.items()}, CELLS)
    return Year(100 * rate[:, 0], CellShifts(csr_array(shifts)), visits), visits.classes


@pytest.mark.parametrize(
    ("seed", "units", "share_measured"),
    [*((seed, 8, 0.6) for seed in range(6)), (6, 300, 0.05), (7, 300, 0.9)],
)
@pytest.mark.parametrize("own", [[0], [1, 2], [0, 1, 2, 3]])
def test_a_composition(seed, units, share_measured, own):
    effort, catch, rows = sample(np.random.default_rng(seed), units, share_measured)
    is_own, columns = np.isin(range(CELLS), own), {name: rows[name].to_numpy() for name in rows}
    whole = numbers(effort, catch, columns, is_own)
    without = []
    for kept in ~np.eye(units, dtype=bool):
        left = {name: values[kept[columns["unit"]]] for name, values in columns.items()}
        without.append(numbers(effort * kept, catch * kept, left, is_own))

    def error(statistic):
        return np.linalg.norm([statistic(other) - statistic(whole) for other in without], axis=0)

    def bins(classes):
        return classes.reshape(-1, 3).sum(axis=1) / classes.sum()

    year, classes = year_of(effort, catch, rows)
    errors, lengths = year.errors(is_own, whole.sum()), 10.0 + np.arange(CLASSES)
    assert errors.of_classes == pytest.approx(error(lambda n: n)[classes], rel=0.005, abs=1e-9)
    assert errors[1:] == pytest.approx(
        [
            error(np.sum),
            error(np.sum),
            error(lambda n: n @ lengths**3),
            error(lambda n: n @ lengths / n.sum()),
            error(lambda n: n @ lengths**3 / n.sum()),
            np.sum(bins(whole) * (1 - bins(whole))) / np.sum(error(bins) ** 2),
        ],
        rel=0.005,
    )


@pytest.mark.parametrize("times", [0, 0.5, 3])
def test_a_total_with_its_own_error_keeps_it_and_leaves_the_sizes_alone(times):
    year, _ = year_of(*sample(np.random.default_rng(1), 8, 0.6))
    plain = year.errors(np.ones(CELLS, bool), 700)
    given = year.errors(np.ones(CELLS, bool), 700, times * plain.animals_se)
    assert given.animals_se == pytest.approx(times * plain.animals_se, abs=1e-9)
    assert given[-3:] == plain[-3:]
    assert all(given.of_classes > 0)


@pytest.mark.parametrize("seed", range(5))
def test_a_fraction(seed):
    draw = np.random.default_rng(seed)
    effort, discards, kept = draw.gamma(1, size=(3, 6))
    rates = [np.array([y.sum() / effort.sum()]) for y in (discards, kept)]
    shifts = [
        csr_array([rate - (y.sum() - y) / (effort.sum() - effort)])
        for y, rate in zip((discards, kept), rates, strict=True)
    ]
    catch = discards + kept
    fraction = discards.sum() / catch.sum()
    without = (discards.sum() - discards) / (catch.sum() - catch)
    error, lower, upper = fraction_errors(*rates, *shifts, np.array([6.0]))
    assert error == pytest.approx([np.linalg.norm(without - fraction)])
    assert 0 < lower < fraction < upper < 1
