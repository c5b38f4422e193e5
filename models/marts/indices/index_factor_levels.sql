{{ config(tags=['needs_indices']) }}

with used as (
    select * from {{ ref('int_index_used_rows') }}
),

levels as (
    select index_name, vessel_id, cpue, 'year' as factor, year::varchar as level from used
    union all
    select index_name, vessel_id, cpue, unnest(map_keys(levels)), unnest(map_values(levels))
    from used
)

select
    index_name,
    factor,
    level,
    count(*) as n,
    count(*) filter (cpue > 0) as positives,
    count(*) filter (cpue > 0) / count(*) as frequency,
    avg(cpue) as nominal,
    {{ count_vessels() }} as vessels
from levels
group by index_name, factor, level
order by index_name asc, factor = 'year' desc, factor asc, try_cast(level as double) asc, level asc
