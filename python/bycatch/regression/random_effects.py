"""Linear algebra for crossed random intercepts, in the notation of Bates et al. (2015).

The predictor is Xβ + ZΛu with u standard normal, where the diagonal Λ repeats each term's θ.
Both mixed fitters need solves with H = ΛZ′WZΛ + I, its determinant and parts of its inverse.
One term's own block of H is diagonal, so the term with the most levels is eliminated first and
only the others are factorised.
"""

from itertools import combinations, pairwise

import numpy as np
from scipy import linalg, sparse

from bycatch.estimators.estimate import Floats
from bycatch.regression.design import MAX_COLUMNS, Design, Matrix, cross_product, indicators
from bycatch.regression.errors import FitError


class RandomEffects:
    """A design's random terms, from the one with most levels to the one with fewest."""

    def __init__(self, design: Design) -> None:
        _check_identifiable(design)
        self.terms = sorted(design.groups, key=lambda term: -design.groups[term].max())
        self.codes = [design.groups[term] for term in self.terms]
        self.sizes = [int(codes.max()) + 1 for codes in self.codes]
        if sum(self.sizes[1:]) > MAX_COLUMNS:
            raise FitError(f"{self.terms[0]} and {self.terms[1]} have too many levels to cross")
        self.starts = np.cumsum([0, *self.sizes])
        self.z = Matrix(sparse.hstack([indicators(codes) for codes in self.codes], format="csr"))
        self.z_transposed = self.z.T

    def per_level(self, theta: Floats) -> Floats:
        """The diagonal of Λ."""
        return np.repeat(theta, self.sizes)

    def per_term(self, values: Floats) -> Floats:
        """Sums over each term's levels."""
        return np.add.reduceat(values, self.starts[:-1])

    def weigh(self, weights: Floats) -> tuple[Floats, Floats]:
        """Z′WZ, as its first diagonal block and all of its later columns."""
        first = self.sizes[0]
        later = np.zeros((self.starts[-1], self.starts[-1] - first))
        spans = list(pairwise(self.starts))
        for i, (top, bottom) in enumerate(spans):
            for j, (left, right) in enumerate(spans[1:], start=1):
                pairs = self.codes[i] * self.sizes[j] + self.codes[j]
                sums = np.bincount(pairs, weights, self.sizes[i] * self.sizes[j])
                later[top:bottom, left - first : right - first] = sums.reshape(self.sizes[i], -1)
        return np.bincount(self.codes[0], weights).astype(np.float64), later


class Precision:
    """H, factorised, for one θ and one result of `RandomEffects.weigh`."""

    def __init__(self, effects: RandomEffects, theta: Floats, zwz: tuple[Floats, Floats]) -> None:
        self.effects, self.theta = effects, theta
        self.first = first = effects.sizes[0]
        scale = effects.per_level(theta)
        later = scale[:, np.newaxis] * zwz[1] * scale[first:]
        self.diagonal = theta[0] ** 2 * zwz[0] + 1
        self.coupling = later[:first] / self.diagonal[:, np.newaxis]
        schur = later[first:] + np.eye(later.shape[1]) - later[:first].T @ self.coupling
        self.factor = linalg.cho_factor(schur, check_finite=False)
        self.log_determinant = float(
            np.log(self.diagonal).sum() + 2 * np.log(np.diag(self.factor[0])).sum()
        )

    def solve(self, right: Floats) -> Floats:
        """H⁻¹ times a vector or a matrix."""
        head, tail = right[: self.first], right[self.first :]
        tail = linalg.cho_solve(self.factor, tail - self.coupling.T @ head, check_finite=False)
        return np.concatenate([(head.T / self.diagonal).T - self.coupling @ tail, tail])

    def sensitivities(self) -> Floats:
        """Terms × cells: the entry of H⁻¹Λz at the cell's level of the term, z being its row of Z.

        θ times this is each cell's leverage, and twice this times the weights is ∂log|H|/∂θ.
        """
        inverse = linalg.cho_solve(self.factor, np.eye(self.coupling.shape[1]), check_finite=False)
        across = -self.coupling @ inverse
        own = 1 / self.diagonal - np.sum(across * self.coupling, axis=1)
        later = np.vstack([across, inverse])
        levels = np.array(self.effects.codes) + self.effects.starts[:-1, np.newaxis]

        result = np.zeros(levels.shape)
        result[0] = self.theta[0] * own[levels[0]]
        for j in range(1, len(levels)):
            for i in range(j + 1):
                entries = later[levels[i], levels[j] - self.first]
                result[i] += self.theta[j] * entries
                if i != j:
                    result[j] += self.theta[i] * entries
        return result


def _check_identifiable(design: Design) -> None:
    """Refuse a random term whose variance the data say nothing about."""
    matrix, ones = design.matrix, np.ones(len(design.counts))
    gram = cross_product(matrix, ones, matrix)
    for term, codes in design.groups.items():
        if codes.max() + 1 == design.row_count:
            raise FitError(f"the random term {term} has a level for every row: leave it out")
        shared = cross_product(matrix, ones, indicators(codes))
        if np.sum(shared * np.linalg.solve(gram, shared)) > len(codes) - 1e-6:
            raise FitError(f"the random term {term} is collinear with the fixed terms")
    for (one, codes), (other, others) in combinations(design.groups.items(), 2):
        if codes.max() == others.max():
            relabel = np.empty(codes.max() + 1, np.intp)
            relabel[codes] = others
            if np.array_equal(relabel[codes], others):
                raise FitError(f"the random terms {one} and {other} are collinear: leave one out")
