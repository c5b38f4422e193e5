{{ config(materialized='ephemeral') }}

-- What observers counted, and the smoothed rate × the effort that they did not see.

with cells as (
    select * replace (unnest(list_distinct([region, 'combined'])) as region)
    from {{ ref('int_series_cells') }}
),

sums as (
    select
        cells.fishery,
        kinds.species,
        kinds.fate,
        cells.region,
        cells.year,
        {{ strict_sum('cells.effort') }} as effort,
        sum(cells.unobserved_effort) = 0 as is_census,
        {{ strict_sum('parts.discards') }} as discards,
        max(series.m) as m,
        max(parts.discards * series.largest_share_of_animals) / nullif(sum(parts.discards), 0)
            as largest_set_share,
        min(case
            when cells.effort is null then 'No estimate: the effort is unknown.'
            when parts.discards is not null then null
            when cells.pool is null then 'No estimate: a region or stratum was never observed.'
            else {{ unweighed_note() }}
        end) as failure
    from cells
    cross join {{ ref('int_species_fates') }} as kinds
    inner join {{ ref('int_partial_cells') }} as parts using (cell, kind)
    left join {{ ref('int_pool_sums') }} as series using (pool, kind)
    group by all
),

errors as (
    select * from {{ ref('int_sum_errors') }}
    where pooling = 'partial'
),

bounded as (
    select
        sums.* exclude (failure, is_census),
        if(is_census, 0, errors.error) + 0 * discards as error,
        abs(discards - if(is_census, 0, errors.below)) as lower_95,
        discards + if(is_census, 0, errors.above) as upper_95,
        coalesce(
            failure,
            if(is_census and effort > 0, 'All effort was observed: this is a count.', errors.note)
        ) as interval_note
    from sums
    left join errors using (fishery, species, fate, region, year)
)

select
    bounded.* exclude (m),
    'ratio' as method,
    'partial' as pooling,
    {{ summed_rates() }},
    case when discards is not null then 'partial' end as rate_source,
    coalesce(bounded.m, 0) as positive_sets
from bounded
inner join {{ ref('int_expansions') }} as expansions using (fishery, region, year)
left join {{ ref('int_pool_sums') }} as own
    on
        expansions.own_year_pool = own.pool
        and (bounded.species, bounded.fate) = (own.species, own.fate)
