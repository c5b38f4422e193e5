"""Rows collapsed to cells of sufficient statistics, with the cells' sparse design matrix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import sparse
from scipy.linalg import lapack

from bycatch.estimators.columns import sum_by
from bycatch.estimators.estimate import Floats
from bycatch.regression.errors import FitError, TermError

Codes = NDArray[np.intp]
Matrix = sparse.csr_array

# Cross-products are dense, so this many columns cost 128 MB and some seconds for each iteration.
MAX_COLUMNS = 4000
# Under this many multiplications, setting up a sparse product costs more than a dense one.
_DENSE_WORK = 5_000_000


@dataclass(frozen=True)
class Variable:
    """A column as positions in its sorted distinct values. An empty value has the code -1."""

    codes: Codes
    values: NDArray[np.generic]
    is_factor: bool

    @classmethod
    def of(cls, column: pd.Series, is_factor: bool) -> "Variable":
        codes, values = pd.factorize(column, sort=True)
        return cls(codes, np.asarray(values), is_factor)

    def take(self, rows: Codes) -> "Variable":
        """The variable on some complete rows, without the values that they lack."""
        codes = self.codes[rows]
        present = np.bincount(codes, minlength=len(self.values)) > 0
        return Variable((np.cumsum(present) - 1)[codes], self.values[present], self.is_factor)


@dataclass(frozen=True)
class Design:
    """One model's cells. The leading factor has a column for each level, and so no intercept.

    Other factors leave out their first level. Covariates are centred and scaled, so a covariate
    at its mean adds nothing to the predictor.
    """

    rows: Codes  # which of the model's rows are used
    cell_of_row: Codes
    response: Floats  # per used row, as is the offset
    offset: Floats
    matrix: Matrix
    columns: dict[str, slice]
    variables: dict[str, Variable] = field(default_factory=dict)  # per cell
    log_scale: float = 0  # the sum of the logs of the covariates' scales
    groups: dict[str, Codes] = field(default_factory=dict)  # each random term's level, per cell

    def by_cell(self, values: Floats) -> Floats:
        """Sums over each cell's rows."""
        return sum_by(self.cell_of_row, values)

    def by_row(self, predictor: Floats) -> Floats:
        """From the cells' predictor, with the offset."""
        return predictor[self.cell_of_row] + self.offset

    def row_means(self, coefficients: Floats) -> Floats:
        """Under a log link."""
        return np.exp(self.by_row(self.matrix @ coefficients))

    def require_spare_rows(self, rows: str) -> None:
        """A dispersion can be measured only with more rows than coefficients."""
        if self.row_count <= self.matrix.shape[1]:
            raise FitError(
                f"{self.row_count} {rows} are too few for the {self.matrix.shape[1]} parameters "
                f"of {', '.join(self.columns)}"
            )

    @cached_property
    def counts(self) -> Floats:
        return np.bincount(self.cell_of_row).astype(np.float64)

    @cached_property
    def means(self) -> Floats:
        """Of the response."""
        return self.by_cell(self.response) / self.counts

    @cached_property
    def within_squares(self) -> float:
        """Of the response about its cells' means."""
        return float(np.sum((self.response - self.means[self.cell_of_row]) ** 2))

    @property
    def row_count(self) -> int:
        return len(self.rows)

    @property
    def lead(self) -> str:
        return next(iter(self.columns))


def parts_of(terms: Sequence[str]) -> list[str]:
    """The columns that some terms are made of: year and area, for year:area."""
    return list(dict.fromkeys(part for term in terms for part in term.split(":")))


def combine(variables: Sequence[Variable]) -> Codes:
    """A code for each combination of values that occurs."""
    codes = variables[0].codes
    for variable in variables[1:]:
        codes = pd.factorize(codes * len(variable.values) + variable.codes)[0]
    return codes


def indicators(codes: Codes) -> Matrix:
    """A column of zeros and ones for each code."""
    return Matrix((np.ones(len(codes)), codes, np.arange(len(codes) + 1)))


def cross_product(left: Matrix, weights: Floats, right: Matrix) -> Floats:
    """left′ · diag(weights) · right, as a dense array."""
    if left is right and left.shape[0] * left.shape[1] ** 2 < _DENSE_WORK:
        dense = left.toarray()
        return np.asarray(dense.T * weights @ dense, np.float64)
    return np.asarray((left.T @ (sparse.diags_array(weights) @ right)).toarray(), np.float64)


def build_design(
    variables: Mapping[str, Variable],
    response: Floats,
    offset: Floats,
    rows: Codes,
    terms: Sequence[str],
    random: Sequence[str],
) -> Design:
    """The design of `terms` on `rows`, which must be complete for them and `random`.

    A main effect that repeats other terms is an error. An interaction, which comes last, just
    loses the columns that do.
    """
    by_row = {name: variables[name].take(rows) for name in parts_of([*terms, *random])}
    for name, variable in by_row.items():
        if name != terms[0] and len(variable.values) == 1:
            kind = "level" if variable.is_factor else "value"
            raise TermError(name, f"{name} has only one {kind} ({variable.values[0]})")

    cell_of_row = combine(list(by_row.values()))
    counts = np.bincount(cell_of_row).astype(np.float64)
    a_row = np.empty(len(counts), np.intp)
    a_row[cell_of_row] = np.arange(len(rows))
    by_cell = {name: variable.take(a_row) for name, variable in by_row.items()}

    blocks, log_scale = {}, 0.0
    for term in terms:
        parts = [by_cell[part] for part in term.split(":")]
        if parts[0].is_factor:
            block = indicators(combine(parts))
            blocks[term] = block if term == terms[0] or len(parts) > 1 else block[:, 1:]
        else:
            values = parts[0].values.astype(np.float64)[parts[0].codes]
            centred = values - np.average(values, weights=counts)
            scale = np.sqrt(np.average(centred**2, weights=counts))
            blocks[term] = Matrix((centred / scale)[:, np.newaxis])
            log_scale += np.log(scale)
    matrix, columns = _full_rank(blocks)
    return Design(
        rows=rows,
        cell_of_row=cell_of_row,
        response=response[rows],
        offset=offset[rows],
        variables=by_cell,
        matrix=matrix,
        columns=columns,
        log_scale=log_scale,
        groups={term: combine([by_cell[part] for part in term.split(":")]) for term in random},
    )


def _full_rank(blocks: dict[str, Matrix]) -> tuple[Matrix, dict[str, slice]]:
    """The blocks side by side without repeated information, and the columns that each keeps."""
    matrix = Matrix(sparse.hstack(list(blocks.values()), format="csr"))
    if matrix.shape[1] > MAX_COLUMNS:
        widest = max(blocks, key=lambda term: blocks[term].shape[1])
        raise FitError(f"{widest} has too many levels ({blocks[widest].shape[1]:,}) to be fixed")
    gram = cross_product(matrix, np.ones(matrix.shape[0]), matrix)
    lengths = np.sqrt(np.diag(gram))
    gram /= np.outer(lengths, lengths)

    kept: list[int] = []
    columns: dict[str, slice] = {}
    start = 0
    for term, block in blocks.items():
        own = np.arange(start, start + block.shape[1])
        start += len(own)
        shared = gram[kept][:, own]
        weights = np.linalg.solve(gram[np.ix_(kept, kept)], shared)
        new = _independent(gram[np.ix_(own, own)] - shared.T @ weights)
        if len(new) < len(own) and ":" not in term:
            others = [
                other
                for other, where in columns.items()
                if _still_needed(gram, kept, where, own, len(new))
            ]
            raise TermError(
                term,
                f"{term} is collinear with {' and '.join(others or columns)}: "
                "their effects cannot be told apart",
            )
        columns[term] = slice(len(kept), len(kept) + len(new))
        kept += own[new].tolist()
    return matrix[:, kept], columns


def _still_needed(gram: Floats, kept: list[int], other: slice, own: Codes, rank: int) -> bool:
    """Whether a collinear term would regain rank if another term were left out."""
    rest = [*kept[: other.start], *kept[other.stop :], *own]
    return len(_independent(gram[np.ix_(rest, rest)])) > len(rest) - len(own) + rank


def _independent(gram: Floats, tolerance: float = 1e-10) -> Codes:
    """A largest set of independent columns, from their cross-products, by pivoted Cholesky."""
    if np.diag(gram).max() <= tolerance:  # LAPACK accepts any positive first pivot
        return np.empty(0, np.intp)
    _, order, rank, _ = lapack.dpstrf(gram, tol=tolerance)
    return np.sort(np.asarray(order[:rank], np.intp) - 1)
