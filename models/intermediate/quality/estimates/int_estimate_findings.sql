{{ config(materialized='ephemeral') }}

with estimates as (
    select * from {{ ref('discard_estimates') }}
    semi join {{ settings('method', 'pooling') }} using (method, pooling)
),

counted as (
    select fishery, species, fate, region, only_year as year, seen as animals
    from {{ ref('int_pool_sums') }}
    where pooling = 'annual'
),

below_count as (
    select * from estimates
    inner join counted using (fishery, species, fate, region, year)
    where estimates.discards < counted.animals * (1 - 1e-9)
    qualify region <> 'combined' or count(*) over (partition by fishery, species, fate, year) = 1
),

-- Without strata, `stratified` is the sum of the regions' annual figures.
summed as (
    select
        fishery,
        species,
        year,
        pooling,
        sum(discards) filter (region = 'combined') as combined,
        sum(discards) filter (region <> 'combined') as regions,
        sum(cv * discards) filter (region = 'combined') as error,
        bool_and(few_positive_sets) filter (region = 'combined') as has_few_catches
    from {{ ref('discard_estimates') }}
    semi join {{ settings('method', 'pooling') }} using (method)
    group by all
    having count(discards) = count(*)
),

gaps as (
    select
        *,
        coalesce(
            max(regions) filter (pooling = 'stratified') over poolings,
            max(regions) filter (pooling = 'annual') over poolings
        ) as stratified,
        (abs(combined - regions), year) as size,
        sum(combined) over years / sum(regions) over years as overall
    from summed
    window
        poolings as (partition by fishery, species, year),
        years as (partition by fishery, species, pooling)
    qualify
        pooling = (select pooling from {{ settings('pooling') }})
        and abs(combined - regions) > 0.1 * regions
),

both_ways as (
    select distinct 'reported_and_estimated' as check_name, fishery, region, year
    from {{ ref('int_reported_discards') }}
    semi join {{ ref('int_species_fates') }} using (species)
    semi join {{ ref('fishing_effort') }} using (fishery, region, year)
)

{{ year_spans('both_ways') }}
union all
select
    'estimate_below_count',
    count(*),
    format(
        '{} {} discards of {} {} in {}: the estimate is {:,.1f}, but observers counted {:,.6g}',
        species, fate, fishery, region, {{ some_years() }}, sum(discards), sum(animals)::double
    ),
    bool_and(animals < 1.1 * discards)
from below_count
group by fishery, species, fate, region
union all
select
    'sets_without_a_rate',
    count(distinct year),
    format('{} {} in {}', fishery, region, {{ some_years() }}),
    false
from estimates
-- A model's gaps have a finding of their own.
where discards is null and method <> 'model' and interval_note like '%had no effort.'
group by fishery, region
union all
select
    'combined_is_not_the_sum',
    count(*),
    format(
        '{} in {}, {}{}: combined has {:,.0f} discards, and its regions {:,.0f} together{}',
        species, fishery, arg_max(year, size),
        if(count(*) > 1, format(', the worst of {} years', count(*)), ''),
        arg_max(combined, size), arg_max(regions, size),
        coalesce(format('. pooling: stratified gives {:,.0f}', arg_max_null(stratified, size)), '')
    ),
    -- A few catches, or a gap that is within the error and cancels over the years, may be chance.
    bool_and(has_few_catches or (abs(combined - regions) < error and abs(overall - 1) <= 0.1))
from gaps
group by fishery, species
