"""Which sums of the effort of positive sets to withhold.

Every species and fate adds up the same unknowns, the efforts of the sets. So one's sum less
another's, or less all observed effort, can be a single set's, and no rule about one series at a
time will do. Instead each sum is tried against all that are already published.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from bycatch.database import Connection, insert_rows
from bycatch.outputs.confidentiality.suppression import FEW, MIN_VESSELS, UNCHECKED, Row

MAX_SUMS = 500  # of a fishery: the work grows as their cube
# Vessels are dealt into buckets, and two buckets are left out at a time. That is exact for a fleet
# with a vessel in each, and errs towards withholding for a larger one.
BUCKETS = 10
_ZERO = 1e-6  # inner products are whole numbers, and rounding leaves far less than this

Integers = NDArray[np.int64]

# The observed effort that is published, then the candidates, with totals before their parts.
_SUMS = """
    with published as (
        select fishery, region, year from warehouse.main.observer_strata
        except
        select fishery, region, year from samples
    ),
    candidates as (
        select fishery, species, fate, region, year from warehouse.main.observer_strata
        where m > 0 or species in (select species from contained)
        except
        select fishery, species, fate, region, year from catches
    )
    select fishery, species, fate, region, year, species in (select species from contained)
    from (from published union all by name from candidates)
    order by species is not null, year is not null, region <> 'combined',
        species, fate, region, year
"""
_SETS = f"""
    with sets as (
        select set_key, region, year, vessel_id from used_sets
        where fishery = $fishery and program = 'commercial'
    ),
    numbered as (
        select
            *,
            row_number() over (order by set_key) - 1 as place,
            if(vessel_id is null, -1, (dense_rank() over (order by vessel_id) - 1) % {BUCKETS})
                as bucket
        from sets
    ),
    cells as (
        select *, unnest([region, region, 'combined', 'combined']) as in_region,
            unnest([year, -1, year, -1]) as in_year
        from numbered
    )
    select number, place, bucket from cells
    inner join sums on (in_region, in_year) = (sums.region, coalesce(sums.year, -1))
    where species is null
    union all
    select number, place, bucket from cells
    inner join warehouse.intermediate.int_set_discards as caught using (set_key)
    inner join sums on (caught.species, caught.fate, in_region, in_year)
        = (sums.species, sums.fate, sums.region, coalesce(sums.year, -1))
"""


def withheld_positive_effort(connection: Connection) -> Iterator[Row]:
    fisheries = defaultdict(list)
    for fishery, *key, has_members in connection.execute(_SUMS).fetchall():
        if has_members:  # less a member's, it is that of the sets with only the other members
            yield (fishery, *key, FEW)
        else:
            fisheries[fishery].append(tuple(key))
    for fishery, sums in fisheries.items():
        is_safe = _check(connection, fishery, sums[:MAX_SUMS])
        for number, figure in enumerate(sums):
            if figure[0] is not None and (number >= MAX_SUMS or not is_safe[number]):
                yield (fishery, *figure, FEW if number < MAX_SUMS else UNCHECKED)


def _check(connection: Connection, fishery: str, sums: list[Row]) -> NDArray[np.bool_]:
    connection.execute("""create or replace table sums (
        number integer, species text, fate text, region text, year integer)""")
    insert_rows(connection, "sums", ((number, *key) for number, key in enumerate(sums)))
    terms = connection.execute(_SETS, {"fishery": fishery}).fetchnumpy()
    number, place, bucket = (np.asarray(column) for column in terms.values())
    return safe_in_order(number, place, bucket, np.array([key[0] is None for key in sums]))


def safe_in_order(
    sums: Integers, terms: Integers, buckets: Integers, is_public: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Admit sums one by one, so long as no combination of them involves fewer than three vessels.

    Sum `sums[i]` has the term `terms[i]`, of a vessel in `buckets[i]` (-1 if it is unknown). Those
    that are public in any case must come first.

    A combination involves only two vessels just when leaving out their terms lowers the rank of the
    sums. So a sum that adds to the rank must also add to it with any two vessels left out. A
    Cholesky factor of the sums' inner products is grown for each such pair, and its pivots tell.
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
