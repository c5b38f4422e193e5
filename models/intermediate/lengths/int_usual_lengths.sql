{{ config(tags=['needs_lengths']) }}

-- Each length that a species has. One is doubtful if it is four times the median and twice any
-- length short of that, or as far below. A tenfold slip of unit is caught whatever its share.

with lengths as (
    select
        species,
        length,
        sum(count) as animals,
        min(place) as place,
        sum(count(*)) over (partition by species order by length)
        / sum(count(*)) over (partition by species) as rank
    from {{ ref('int_measured_animals') }}
    group by species, length
),

centred as (
    select *, min(length) filter (rank >= 0.5) over (partition by species) as median from lengths
)

select
    * exclude (rank),
    length >= greatest(4 * median, 2 * max(length) filter (length < 4 * median) over kind)
    or length <= least(median / 4, min(length) filter (length > median / 4) over kind / 2)
        as is_doubtful
from centred
window kind as (partition by species)
