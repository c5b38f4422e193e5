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

joined as (
    select
        * exclude (error),
        totals.error as own_error,
        case
            when totals.reason is not null then 'No estimate: ' || totals.reason || '.'
            when totals.estimate is not null then {{ error_note() }}
        end as note,
        if(counts.year is null, 0, counts.counted) + case
            when sums.expanded_effort = 0 then 0
            when sums.expanded_effort is not null then totals.estimate
        end as discards,
        sums.expanded_effort = 0 as is_certain
    from fits
    inner join sums using (fishery)
    left join {{ ref('int_model_totals') }} as totals using (fishery, species, fate, region, year)
    left join counts using (fishery, species, fate, region, year)
),

bounded as (
    select
        *,
        if(is_certain, 0, own_error) + 0 * discards as error,
        discards - if(is_certain, 0, below) as lower_95,
        discards + if(is_certain, 0, above) as upper_95
    from joined
)

select
    fishery,
    bounded.species,
    bounded.fate,
    region,
    year,
    'model' as method,
    'annual' as pooling,
    bounded.effort,
    discards,
    lower_95,
    upper_95,
    {{ summed_rates() }},
    'model' as rate_source,
    own.largest_share_of_animals as largest_set_share,
    coalesce(own.m, 0) as positive_sets,
    case
        when is_certain and discards is not null
            then if(bounded.effort > 0, 'All effort was observed: this is a count.', null)
        when not is_fitted then 'No estimate: ' || unfitted || '.'
        when bounded.effort is null then 'No estimate: the effort is unknown.'
        when discards is null and note is null then 'No estimate: its effort lacks a term''s value.'
        else note
    end as interval_note
from bounded
inner join {{ ref('int_expansions') }} as expansions using (fishery, region, year)
left join {{ ref('int_pool_sums') }} as own
    on
        expansions.own_year_pool = own.pool
        and (bounded.species, bounded.fate) = (own.species, own.fate)
