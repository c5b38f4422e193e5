{{ config(materialized='ephemeral') }}

with estimates as (
    select * from {{ ref('discard_estimates') }}
    semi join {{ ref('stg_settings') }} using (method, pooling)
),

counted as (
    select fishery, species, fate, region, year, animals from {{ ref('observer_strata') }}
),

below_count as (
    select * from estimates
    inner join counted using (fishery, species, fate, region, year)
    where estimates.discards < counted.animals * (1 - 1e-9)
    qualify region <> 'combined' or count(*) over (partition by fishery, species, fate, year) = 1
),

both_ways as (
    select distinct 'reported_and_estimated' as check_name, fishery, region, year
    from {{ ref('int_reported_discards') }}
    semi join {{ ref('int_species_fates') }} using (species)
    semi join {{ ref('fishing_effort') }} using (fishery, region, year)
)

select *, false as is_minor from ({{ year_spans('both_ways') }})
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
    'missing_mortality_rates',
    count(*),
    format('{} in {}', species, fishery) || if(
        bool_and(scenario = 'high'),
        ': only the high scenario is NULL. No live discard was seen, but its upper bound allows '
        || 'for some',
        ''
    ),
    false
from {{ ref('catch_scenarios') }}
where live_discards > 0 and mortality_rate is null
group by species, fishery
