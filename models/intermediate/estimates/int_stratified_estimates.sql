{{ config(materialized='ephemeral', tags=['needs_strata']) }}

with cells as (
    select * replace (unnest(list_distinct([region, 'combined'])) as region)
    from {{ ref('stratum_estimates') }}
),

in_pools as (
    select *, sum(discards * largest_set_share) over same_pool as largest_set
    from cells
    window same_pool as (partition by fishery, species, fate, region, year, method, pool)
),

sums as (
    select
        fishery,
        species,
        fate,
        region,
        year,
        method,
        'stratified' as pooling,
        {{ strict_sum('effort') }} as effort,
        {{ strict_sum('discards') }} as discards,
        max(m) as m,
        max(rung) as rung,
        bool_or(is_thin and effort > 0) as is_thin,
        max(largest_set) as largest_set,
        min(note) as note
    from in_pools
    group by all
)

select
    sums.* exclude (rung, is_thin, largest_set, note),
    -- Without terms, no effort was left to estimate.
    errors.estimate is null as is_exact,
    errors.error,
    errors.below,
    errors.above,
    case when discards is not null then if(rung > 0, 'ladder', 'own_year') end as rate_source,
    largest_set / nullif(discards, 0) as largest_set_share,
    coalesce(
        sums.note,
        errors.note,
        if(is_thin, 'Some cell has too few trips, even on the last rung.', null)
    ) as interval_note
from sums
left join {{ ref('int_sum_errors') }} as errors
    using (fishery, species, fate, region, year, method, pooling)
