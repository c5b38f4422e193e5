{{ config(tags=['needs_fractions']) }}

-- The pools and efforts that raise each region's year by `ratio`. Kept catch is never smoothed, so
-- under `partial` a fraction rests on the strata, or else on its own year.

with settings as (
    select
        expand,
        case
            when pooling <> 'partial' then pooling
            when has_strata then 'stratified'
            else 'annual'
        end as pooling
    from {{ settings('pooling', 'expand', 'has_strata', 'discard_fractions') }}
    where discard_fractions
),

sums as (
    select
        (row_number() over (order by fishery, region, year) - 1)::integer as sum_number,
        expansions.*,
        settings.*
    from {{ ref('int_expansions') }} as expansions
    cross join settings
),

pools as (
    select pool, observed_effort from {{ ref('int_pools') }}
    where observed_effort > 0
),

terms as (
    select pooling, fishery, region, year, pool, effort, error_effort, other_years_share
    from {{ ref('int_sum_terms') }}
    where is_used and pooling <> 'annual'
    union all
    select
        'annual',
        sums.fishery,
        sums.region,
        sums.year,
        pools.pool,
        sums.expanded_effort / sums.rate_per,
        sums.error_effort / sums.rate_per,
        0
    from sums
    inner join pools on sums.own_year_pool = pools.pool
    where sums.expanded_effort > 0
),

unserved_cells as (
    select distinct 'stratified' as pooling, fishery, unnest([region, 'combined']) as region, year
    from {{ ref('int_cell_rungs') }}
    anti join pools using (pool)
    where expanded_effort is distinct from 0
)

select
    sums.sum_number,
    pooling,
    fishery,
    region,
    year,
    sums.expand,
    sums.effort is not null
    and unserved_cells.year is null
    and (terms.pool is not null or sums.expanded_effort = 0 or pooling = 'stratified') as is_known,
    terms.pool,
    terms.effort,
    terms.error_effort,
    terms.other_years_share,
    terms.effort * sums.rate_per / pools.observed_effort as raising
from sums
left join terms using (pooling, fishery, region, year)
left join unserved_cells using (pooling, fishery, region, year)
left join pools using (pool)
