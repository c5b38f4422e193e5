"""Admit sums one by one, so long as no combination of them involves fewer than three vessels.

A combination involves only two vessels just when leaving out their terms lowers the rank of the
sums. So a sum that adds to the rank must also add to it with any two vessels left out. A Cholesky
factor of the sums' inner products is grown for each such pair at once, and its pivots tell.

Vessels are dealt into buckets, and two buckets are left out at a time. That is exact for a fleet
with a vessel in each, and errs towards withholding for a larger one.
"""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from bycatch.outputs.confidentiality.suppression import MIN_VESSELS

BUCKETS = 10
_ZERO = 1e-6  # inner products are whole numbers, and rounding leaves far less than this

Integers = NDArray[np.int64]


def safe_in_order(
    sums: Integers, terms: Integers, buckets: Integers, is_public: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Sum `sums[i]` has the term `terms[i]`, of a vessel in `buckets[i]` (-1 if it is unknown).

    Those that are public in any case must come first.
    """
    from scipy.sparse import csr_array

    size = len(is_public)
    products = np.zeros((BUCKETS + 1, size, size))
    for bucket in np.unique(buckets):
        own = buckets == bucket
        places = sums[own], terms[own]
        matrix = csr_array((np.ones(own.sum()), places), shape=(size, terms.max() + 1))
        products[bucket] = (matrix @ matrix.T).toarray()
    pairs = list(combinations(range(BUCKETS), MIN_VESSELS - 1))
    kept = np.ones((len(pairs) + 1, BUCKETS + 1))  # the first row keeps every term
    for row, pair in enumerate(pairs, start=1):
        kept[row, [*pair, -1]] = 0

    pivots = kept @ np.diagonal(products, axis1=1, axis2=2)
    factors, rank = np.zeros((len(kept), size, size)), 0
    is_safe = np.ones(size, bool)
    for j in range(size):
        adds = pivots[:, j] > _ZERO
        is_safe[j] = is_public[j] or adds.all() or not adds[0]
        if is_safe[j] and adds[0]:
            explained = factors[:, j:, :rank] @ factors[:, j, :rank, None]
            scale = adds / np.sqrt(np.maximum(pivots[:, j], _ZERO))
            column = (kept @ products[:, j, j:] - explained[:, :, 0]) * scale[:, None]
            factors[:, j:, rank] = column
            pivots[:, j:] -= column**2
            rank += 1
    return is_safe
