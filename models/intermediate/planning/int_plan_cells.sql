-- A part is what a plan speaks of: a whole fishery, one of its regions, or a stratum of a region.

with cells as (
    select * from {{ ref('int_cells') }}
),

years as (
    select fishery, year
    from (select distinct fishery, year from cells where n > 0) as observed
    cross join {{ settings('plan_years') }} as settings
    qualify row_number() over (partition by fishery order by year desc) <= settings.plan_years
),

recent as (
    select
        *,
        -- Where effort has no region, neither can the observers' trips be given one.
        bool_or(region = 'combined') over (partition by fishery) as lacks_regions
    from cells
    semi join years using (fishery, year)
),

memberships as (
    select cell, fishery, year, 'combined' as region, '{}' as stratum, false as is_allocated
    from recent
    union all
    select cell, fishery, year, region, '{}', false from recent
    union all
    select cell, fishery, year, if(lacks_regions, 'combined', region), stratum, true from recent
)

select
    dense_rank() over (order by fishery, region, stratum)::integer as part,
    cell,
    fishery,
    year,
    region,
    stratum,
    bool_or(is_allocated) as is_allocated
from memberships
group by cell, fishery, year, region, stratum
