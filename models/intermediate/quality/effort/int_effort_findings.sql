{{ config(materialized='ephemeral') }}

-- The fleet's effort against what the observers saw, and one account of it against another.

with effort as (
    select * from {{ ref('fishing_effort') }}
),

observed as (
    select * from {{ ref('int_observed_effort') }}
),

regional_sums as (
    select fishery, year, sum(effort) as effort from effort
    where region <> 'combined'
    group by all
),

flagged (check_name, fishery, region, year) as (
    select 'research_effort_above_logbook', fishery, region, year
    from observed
    left join effort using (fishery, region, year)
    where
        observed.program = 'research'
        and region <> 'combined'
        and year is not null
        and coalesce(effort.effort_source, 'logbook') = 'logbook'
        and observed.observed_effort > coalesce(effort.logbook_effort, 0)
    union all
    select 'combined_effort_differs', fishery, region, year
    from effort
    inner join regional_sums using (fishery, year)
    where region = 'combined' and abs(effort.effort - regional_sums.effort) >= 0.5
),

overseen as (
    select * from {{ ref('observer_coverage') }}
    where observed_effort > effort * (1 + 1e-9)
    qualify region <> 'combined' or count(*) over (partition by fishery, year) = 1
),

per_set as (
    select
        fishery,
        trips.year,
        sum(trips.effort) / nullif({{ strict_sum('trips.sets') }}, 0) as reported,
        sum(trips.trips_with_few_hooks) as few_hooks,
        sum(trips.trips) as all_trips,
        any_value(observed.observed_effort / observed.n) as seen
    from {{ ref('int_trip_groups') }} as trips
    inner join observed using (fishery)
    where
        trips.exclusion_reason is null
        and (observed.program, observed.region) = ('commercial', 'combined')
        and observed.year is null
    group by all
)

{{ year_spans('flagged') }}
union all
select
    'observed_effort_above_fleet',
    count(*),
    format(
        '{} {} in {}: observers saw {:,.0f} and the whole fleet has {:,.0f}',
        fishery, region, {{ some_years() }}, sum(observed_effort), sum(effort)
    ),
    -- A trip that spans New Year is observed in one year and landed in the next.
    bool_and(observed_effort < 1.1 * effort)
from overseen
group by fishery, region
union all
select
    'effort_per_set_differs',
    count(*),
    format(
        '{} in {}: {:.4g} a set in the logbook, and {:.4g} by the observers',
        fishery, {{ some_years() }}, avg(reported), seen
    ),
    false
from per_set
where reported not between seen / 3 and seen * 3
group by fishery, seen, reported > seen
union all
-- Only some vessels, or some months, are in the other unit.
select
    'effort_per_set_differs',
    count(*),
    format(
        '{} in {}: {} of {} trips have under 10 hooks a set, and the observers saw {:.0f}',
        fishery, {{ some_years() }}, sum(few_hooks), sum(all_trips), seen
    ),
    false
from per_set
where reported between seen / 3 and seen * 3 and seen > 100 and few_hooks > 0.05 * all_trips
group by fishery, seen
union all
select
    'annual_effort_differs',
    count(*),
    format(
        '{} {} in {}: {:,.0f} in annual_effort, and {:,.0f} in the logbook',
        fishery, region, {{ some_years() }}, sum(effort), sum(logbook_effort)
    ),
    false
from effort
-- The logbook may well be partial, but it should not have far more.
where
    effort_source = 'annual_effort'
    and effort not between logbook_effort / 9 and logbook_effort * 99
group by fishery, region, effort > logbook_effort
