"""Which sums of the effort of positive sets to withhold.

Every species and fate adds up the same unknowns, the efforts of the sets. So one's sum less
another's, or less all observed effort, can be a single set's, and no rule about one series at a
time will do. Instead each sum is tried against all that are already published.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from bycatch.database import Connection, insert_rows
from bycatch.outputs.confidentiality.combinations import BUCKETS, safe_in_order
from bycatch.outputs.confidentiality.counting import Row
from bycatch.outputs.confidentiality.suppression import FEW, UNCHECKED

MAX_SUMS = 500  # of a fishery: the work grows as their cube

# The observed effort that is published, then the candidates, with totals before their parts.
_SUMS = """
    with published as (
        select fishery, null as species, null as fate, region, year from observed
        except
        select fishery, null, null, region, year from observed
        semi join withheld_samples as sample on sample.program = 'commercial'
            and (observed.fishery, observed.region) = (sample.fishery, sample.region)
            and observed.year is not distinct from sample.year
    ),
    candidates as (
        select fishery, species, fate, region, year from observed
        where m > 0 or species in (select species from contained)
        except
        select fishery, species, fate, region, year from withheld_catches
        where program = 'commercial'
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
    connection.execute("create temp view observed as from warehouse.main.observer_strata")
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
    connection.execute("""create or replace temp table sums (
        number integer, species text, fate text, region text, year integer)""")
    insert_rows(connection, "sums", ((number, *key) for number, key in enumerate(sums)))
    terms = connection.execute(_SETS, {"fishery": fishery}).fetchnumpy()
    number, place, bucket = (np.asarray(column) for column in terms.values())
    return safe_in_order(number, place, bucket, np.array([key[0] is None for key in sums]))
