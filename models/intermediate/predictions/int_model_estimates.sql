{{ config(materialized='ephemeral', tags=['needs_model']) }}

with fits as (
    select fishery, species, fate, bool_or(chosen) as is_fitted, min(reason) as unfitted
    from {{ ref('model_fits') }}
    where family <> 'ratio'
    group by all
),

-- Combined is the sum of the regions.
efforts as (
    select
        fishery,
        unnest(list_distinct([region, 'combined'])) as region,
        year,
        effort,
        expanded_effort,
        cell
    from {{ ref('int_cells') }}
),

sums as (
    select
        fishery,
        region,
        year,
        {{ strict_sum('effort') }} as effort,
        {{ strict_sum('expanded_effort') }} as expanded_effort
    from efforts
    group by all
),

counts as (
    select
        fishery,
        efforts.region,
        year,
        kinds.species,
        kinds.fate,
        {{ strict_sum('caught.animals') }} as counted
    from efforts
    inner join {{ ref('int_cell_counts') }} as caught using (cell)
    inner join {{ ref('int_species_fates') }} as kinds using (kind)
    where (select settings.expand from {{ settings('expand') }} as settings) = 'unobserved'
    group by all
),

totals as (
    select *, {{ error_note() }} as note from {{ ref('int_model_totals') }}
)

select
    fishery,
    species,
    fate,
    region,
    year,
    'model' as method,
    'annual' as pooling,
    sums.effort,
    if(counts.year is null, 0, counts.counted) + case
        when sums.expanded_effort = 0 then 0
        when sums.expanded_effort is not null then totals.estimate
    end as discards,
    sums.expanded_effort = 0 as is_exact,
    totals.error,
    totals.below,
    totals.above,
    'model' as rate_source,
    case
        when is_exact and discards is not null
            then if(sums.effort > 0, 'All effort was observed: this is a count.', null)
        when not is_fitted then 'No estimate: ' || unfitted || '.'
        when sums.effort is null then 'No estimate: the effort is unknown.'
        when totals.reason is not null then 'No estimate: ' || totals.reason || '.'
        when totals.estimate is not null and totals.note is not null then totals.note
        when discards is null then 'No estimate: its effort lacks a term''s value.'
    end as interval_note
from fits
inner join sums using (fishery)
left join totals using (fishery, species, fate, region, year)
left join counts using (fishery, species, fate, region, year)
