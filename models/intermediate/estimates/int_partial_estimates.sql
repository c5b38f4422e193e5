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
        'partial' as pooling,
        {{ strict_sum('cells.effort') }} as effort,
        sum(cells.unobserved_effort) = 0 as is_exact,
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
)

select
    sums.* exclude (failure),
    'ratio' as method,
    errors.error,
    errors.below,
    errors.above,
    case when discards is not null then 'partial' end as rate_source,
    coalesce(
        failure,
        if(is_exact and effort > 0, 'All effort was observed: this is a count.', errors.note)
    ) as interval_note
from sums
left join {{ ref('int_sum_errors') }} as errors
    using (fishery, species, fate, region, year, pooling)
