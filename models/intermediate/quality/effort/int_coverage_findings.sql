{{ config(materialized='ephemeral') }}

-- Years in which the fleet and the observers do not meet.

with effort as (
    select * from {{ ref('fishing_effort') }}
),

coverage as (
    select * from {{ ref('observer_coverage') }}
),

observed as (
    select * from {{ ref('int_observed_effort') }}
    where year is not null and region <> 'combined'
),

never_observed as (
    select fishery, region from coverage
    group by all
    having sum(observed_sets) = 0
),

-- Years in which a fishery was at work, or between two such years.
active_years as (
    select fishery, region, year from observed
    union
    select fishery, region, year from {{ ref('logbook_summary') }}
    where fishery is not null and region is not null and year is not null
    union
    select fishery, region, unnest(range(min(year), max(year))) as year from effort
    where region <> 'combined'
    group by fishery, region
),

flagged (check_name, fishery, region, year) as (
    select 'years_without_observers', fishery, region, year from coverage
    anti join never_observed using (fishery, region)
    where observed_sets = 0
    union all
    select 'never_observed', fishery, region, year from effort
    semi join never_observed using (fishery, region)
    union all
    select 'years_without_effort', fishery, region, year from active_years
    anti join effort using (fishery, region, year)
)

{{ year_spans('flagged') }}
union all
select 'no_reference_years', count(*), format('{} {}', fishery, region), false
from observed
cross join {{ settings('first_reference_year', 'last_reference_year') }}
where program = 'commercial'
group by fishery, region
having not bool_or(year between first_reference_year and last_reference_year)
