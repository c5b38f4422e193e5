{{ config(materialized='ephemeral', tags=['needs_strata']) }}

with cells as (
    select * replace (unnest(list_distinct([region, 'combined'])) as region)
    from {{ ref('stratum_estimates') }}
),

errors as (
    select * from {{ ref('int_sum_errors') }}
    where pooling = 'stratified'
),

by_pool as (
    select
        fishery,
        species,
        fate,
        region,
        year,
        method,
        {{ strict_sum('effort') }} as effort,
        {{ strict_sum('discards') }} as discards,
        max(m) as m,
        max(rung) as rung,
        bool_or(is_thin and effort > 0) as is_thin,
        sum(discards * largest_set_share) as largest_set,
        min(note) as note
    from cells
    group by fishery, species, fate, region, year, method, pool
),

sums as (
    select
        fishery,
        species,
        fate,
        region,
        year,
        method,
        {{ strict_sum('effort') }} as effort,
        {{ strict_sum('discards') }} as discards,
        max(m) as m,
        max(rung) as rung,
        bool_or(is_thin) as is_thin,
        max(largest_set) as largest_set,
        min(note) as note
    from by_pool
    group by all
),

bounded as (
    select
        sums.*,
        -- Without terms, no effort was left to estimate.
        if(errors.estimate is null, 0, errors.error) + 0 * sums.discards as error,
        -- abs() keeps rounding from taking a bound of 0 below it.
        abs(sums.discards - if(errors.estimate is null, 0, errors.below)) as lower_95,
        sums.discards + if(errors.estimate is null, 0, errors.above) as upper_95,
        errors.note as error_note
    from sums
    left join errors using (fishery, species, fate, region, year, method)
)

select
    bounded.* exclude (m, rung, note, error_note),
    'stratified' as pooling,
    {{ summed_rates() }},
    case when discards is not null then if(rung > 0, 'ladder', 'own_year') end as rate_source,
    largest_set / nullif(discards, 0) as largest_set_share,
    case when discards is not null then greatest(bounded.m, own.m) end as positive_sets,
    coalesce(
        note, error_note, if(is_thin, 'Some cell has too few trips, even on the last rung.', null)
    ) as interval_note
from bounded
inner join {{ ref('int_expansions') }} as expansions using (fishery, region, year)
left join {{ ref('int_pool_sums') }} as own
    on
        expansions.own_year_pool = own.pool
        and (bounded.species, bounded.fate) = (own.species, own.fate)
