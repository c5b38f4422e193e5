-- Each figure that needs an interval for a year's true total is a sum of pools' rates × efforts.

with expansions as (
    select * from {{ ref('int_expansions') }}
),

pools as (
    select * from {{ ref('int_pools') }}
),

settings as (
    select * from {{ settings('pooling', 'first_reference_year', 'last_reference_year') }}
),

reference_years as (
    select fishery, region, pool, 1 / count(*) over (partition by fishery, region) as weight
    from pools
    cross join settings
    where
        pools.pooling = 'annual'
        and pools.observed_effort > 0
        and coalesce(first_year between first_reference_year and last_reference_year, true)
),

terms as (
    select 'annual' as pooling, *, own_year_pool as pool from expansions
    union all by name
    select 'pooled' as pooling, *, all_years_pool as pool from expansions
    union all by name
    select 'filled' as pooling, *, own_year_pool as pool from expansions where not is_filled
    union all by name
    -- A year that keeps its own rate still shows how well the fill would have done.
    select 'filled' as pooling, *, not is_filled as is_only_evidence
    from expansions
    inner join reference_years using (fishery, region)
    union all by name
    select
        'stratified' as pooling,
        * replace (unnest(list_distinct([region, 'combined'])) as region)
    from {{ ref('int_cell_rungs') }}
    union all by name
    select
        'partial' as pooling,
        * replace (unnest(list_distinct([region, 'combined'])) as region),
        unobserved_effort as expanded_effort,
        sqrt(unobserved_effort * effort) as error_effort
    from {{ ref('int_series_cells') }}
)

select
    (dense_rank() over (order by terms.pooling, terms.fishery, terms.region, year) - 1)::integer
        as sum_number,
    terms.pooling,
    terms.fishery,
    terms.region,
    year,
    terms.pool,
    coalesce(own.pool, -1) as own_year_pool,
    is_only_evidence is not true as is_used,
    sum(expanded_effort * coalesce(weight, 1) / fisheries.rate_per) as effort,
    sum(error_effort * coalesce(weight, 1) / fisheries.rate_per) as error_effort,
    any_value(case
        when year not between pools.first_year and pools.last_year then 1
        when pools.n = own.n then 0
        else 1 - coalesce(own.observed_effort, 0) / pools.observed_effort
    end) as other_years_share,
    bool_or(pools.is_by_trip) as is_by_trip,
    bool_or(weight is not null) or other_years_share > 0 as is_borrowed
from terms
inner join pools using (pool)
inner join {{ ref('stg_fisheries') }} as fisheries on terms.fishery = fisheries.fishery
left join pools as own on terms.own_year_pool = own.pool and own.observed_effort > 0
where
    terms.pooling in ('stratified', (select settings.pooling from settings))
    and pools.observed_effort > 0
    and expanded_effort > 0
group by terms.pooling, terms.fishery, terms.region, year, terms.pool, own.pool, is_used
