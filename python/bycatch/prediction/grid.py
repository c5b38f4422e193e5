"""A fit of factors to some cells of a grid, and what it says of all the others.

Sparse catches often have no finite maximum likelihood, but they do have a limit: a level with no
catch has a mean of 0. So cells at a limit are set aside, and the rest are fitted. A cell is
predicted only if every equally good fit would give it the same value.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import (
    Codes,
    Design,
    Matrix,
    Variable,
    combine,
    cross_product,
    indicators,
)
from bycatch.regression.errors import FitError
from bycatch.regression.families import BINOMIAL
from bycatch.regression.fit import Distribution, Fit, NoVariation
from bycatch.regression.newton import Separation

Mask = NDArray[np.bool_]

INTERCEPT = "(intercept)"
MAX_LEVELS = 1500  # of all the terms together


class Grid:
    """Cells, with a column of indicators for every level of every term.

    Main effects come before interactions and first levels last, so that leaving out each column
    that repeats earlier ones gives the usual treatment contrasts.
    """

    def __init__(self, variables: Mapping[str, Variable], terms: Sequence[str], size: int) -> None:
        self.size = size
        self.codes = {INTERCEPT: np.zeros(size, np.intp)}  # each term's level, per cell
        self.levels = {INTERCEPT: [""]}
        for term in sorted(terms, key=lambda term: term.count(":")):
            parts = [variables[name] for name in term.split(":")]
            _, a_cell, codes = np.unique(combine(parts), return_index=True, return_inverse=True)
            positions = np.array([part.codes[a_cell] for part in parts])
            order = np.lexsort([*positions, (positions == 0).any(axis=0)])
            self.codes[term] = np.argsort(order, kind="stable")[codes]
            self.levels[term] = [
                ":".join(str(part.values[part.codes[cell]]) for part in parts)
                for cell in a_cell[order]
            ]
        self.labels = [(term, level) for term, levels in self.levels.items() for level in levels]
        if len(self.labels) > MAX_LEVELS:
            raise FitError(f"the terms have {len(self.labels):,} levels, over {MAX_LEVELS:,}")
        blocks = [indicators(codes) for codes in self.codes.values()]
        self.matrix = Matrix(sparse.hstack(blocks, format="csr"))
        self._bases: dict[bytes, tuple[Codes, Mask]] = {}

    def has(self, name: str) -> bool:
        """Whether any term is made with this variable."""
        return any(name in term.split(":") for term in self.codes)

    def basis(self, fitted: Mask) -> tuple[Codes, Mask]:
        """The columns that some cells can tell apart, and all the cells that those determine."""
        if (key := fitted.tobytes()) not in self._bases:
            gram = cross_product(self.matrix, fitted.astype(np.float64), self.matrix)
            rest, kept = gram.copy(), []
            for column in range(len(gram)):
                if (pivot := rest[column, column]) > 1e-7:
                    kept.append(column)
                    own = rest[column, column:]
                    rest[column:, column:] -= np.outer(own, own / pivot)
            unspanned = np.eye(len(gram))
            unspanned[kept] -= np.linalg.solve(gram[np.ix_(kept, kept)], gram[kept])
            determined = np.abs(self.matrix @ unspanned).max(axis=1) < 1e-6
            self._bases[key] = np.array(kept, np.intp), determined
        return self._bases[key]

    def spans(self, columns: Codes) -> dict[str, slice]:
        """Where each term is among some columns."""
        starts = np.searchsorted(columns, np.cumsum([0, *map(len, self.levels.values())]))
        spans = zip(self.levels, starts[:-1], starts[1:], strict=True)
        return {term: slice(start, stop) for term, start, stop in spans if stop > start}

    def reached(self, marked: Mask, among: Mask) -> Mask:
        """The cells of each level whose cells `among` are all `marked`, by that level's doing.

        A region seen only in a year with no catch is not thereby known to have none.
        """
        whole = {}
        for term, codes in self.codes.items():
            unmarked = np.bincount(codes, among & ~marked)
            whole[term] = ((unmarked == 0) & (np.bincount(codes, among) > 0))[codes]
        reached = np.zeros(self.size, bool)
        for term, codes in self.codes.items():
            own = whole[term] & among
            reached |= own
            for other, cells in whole.items():
                if term != INTERCEPT and not set(term.split(":")) <= set(other.split(":")):
                    own = own & ~cells
            reached |= (np.bincount(codes, own) > 0)[codes]
        return reached


@dataclass(frozen=True)
class GridFit:
    distribution: Distribution
    predictor: Floats  # per cell of the grid: infinite at a limit, and NaN where undetermined
    fit: Fit | None  # None if every row is at a limit. Its design's rows are among those given
    columns: Codes  # of the grid, one for each coefficient


def fit_grid(
    grid: Grid,
    distribution: Distribution,
    cell: Codes,
    catch: Floats,
    effort: Floats,
    like: Fit | None = None,
) -> GridFit:
    """Fit the rows that the distribution applies to. Each is in one `cell` of the grid."""
    applies = distribution.applies_to(catch)
    counts, positives = (np.bincount(cell, rows, grid.size) for rows in (applies, catch > 0))
    extremes = {-np.inf: positives == 0}
    if distribution is BINOMIAL:
        extremes[np.inf] = positives == counts
    predictor, fitted = np.full(grid.size, np.nan), counts > 0

    while fitted.any():
        before = fitted
        for limit, marked in extremes.items():
            reached = grid.reached(marked, before) & np.isnan(predictor)
            predictor[reached], fitted = limit, fitted & ~reached
        if (fitted != before).any():
            continue

        columns, determined = grid.basis(fitted)
        cells, rows = np.flatnonzero(fitted), np.flatnonzero(applies & fitted[cell])
        matrix = grid.matrix[:, columns]
        response, offset = distribution.prepare(catch[rows], effort[rows])
        place = (np.cumsum(fitted) - 1)[cell[rows]]
        design = Design(rows, place, response, offset, matrix[cells], grid.spans(columns))
        try:
            fit = distribution.fit(design, like)
        except NoVariation as error:
            fit = error.fit
        except Separation as error:  # by several terms together
            change = design.matrix @ error.direction
            for limit, marked in extremes.items():
                running = cells[(change * np.sign(limit) > 0.05) & marked[cells]]
                predictor[running] = limit
            fitted = fitted & np.isnan(predictor)
            if (fitted == before).all():
                raise
            continue
        open_cells = determined & np.isnan(predictor)
        predictor[open_cells] = (matrix @ fit.coefficients)[open_cells]
        return GridFit(distribution, predictor, fit, columns)
    return GridFit(distribution, predictor, None, np.empty(0, np.intp))
