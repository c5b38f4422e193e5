{{ config(tags=['needs_lengths']) }}

-- The smallest parts of a year that have their own estimate of a species' discards. Where the
-- estimate ignores the strata, a part is a whole region, and its stratum is NULL.

with settings as (
    select method, pooling from {{ settings('method', 'pooling') }}
),

totals as (
    select * from {{ ref('int_length_totals') }}
),

yearly_pools as (
    select *, only_year as year from {{ ref('int_pools') }}
),

regions as (
    select * from totals
    qualify region <> 'combined' or count(*) over (partition by fishery, species, year) = 1
),

by_stratum as (
    select fishery, species, region, year, stratum, {{ strict_sum('discards') }} as discards
    from {{ ref('int_cell_estimates') }}
    semi join regions using (fishery, species, region, year)
    group by all
),

cells as (
    select
        fishery,
        species,
        regions.region,
        year,
        by_stratum.stratum,
        case
            -- Where its region has an estimate, a stratum without one has no effort.
            when by_stratum.stratum is not null
                then coalesce(by_stratum.discards, 0 * regions.discards)
            when regions.discards is not null then regions.discards
            -- A region without an estimate is still part of a `combined` that has its own rate.
            else combined.discards * regions.effort / nullif(combined.effort, 0)
        end as discards
    from regions
    left join by_stratum using (fishery, species, region, year)
    inner join totals as combined using (fishery, species, year)
    where combined.region = 'combined'
)

select
    (row_number() over (order by species, fishery, year, region, cells.stratum) - 1)::integer
        as part,
    (dense_rank() over (order by species, fishery, year) - 1)::integer as fishery_year,
    cells.*,
    -- The pool whose ratio shows how far each unit moves these discards.
    coalesce(
        case
            when settings.pooling = 'stratified' then rungs.pool
            when settings.pooling = 'pooled' then expansions.all_years_pool
            when settings.pooling = 'filled' and expansions.is_filled then expansions.all_years_pool
            when cells.stratum is null then expansions.own_year_pool
            when own.trips > 1 then own.pool
        end,
        expansions.all_years_pool,
        -1
    ) as pool,
    coalesce(expansions.error_effort / nullif(expansions.effort, 0), 1) as error_share
from cells
cross join settings
inner join {{ ref('int_expansions') }} as expansions using (fishery, region, year)
left join {{ ref('int_cell_rungs') }} as rungs using (fishery, region, year, stratum)
left join yearly_pools as own using (fishery, region, year, stratum)
