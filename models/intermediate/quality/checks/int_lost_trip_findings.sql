{{ config(materialized='ephemeral') }}

with summary as (
    select * from {{ ref('logbook_summary') }}
),

reasons as (
    select
        fishery,
        year,
        grouping(year) = 1 as is_all_years,
        exclusion_reason,
        exclusion_reason not in ('other_gear', 'outlier', 'not_targeted') as is_faulty,
        sum(trips) as trips
    from summary
    where fishery is not null
    group by fishery, exclusion_reason, rollup (year)
),

losses as (
    select
        fishery,
        year,
        is_all_years,
        sum(trips) as all_trips,
        sum(trips) filter (is_faulty) as lost,
        string_agg(trips || ' ' || exclusion_reason, ', ' order by trips desc, exclusion_reason asc)
        filter (is_faulty) as causes
    from reasons
    where is_all_years or year is not null
    group by fishery, year, is_all_years
    -- A single year is named where its own total could be a tenth too low.
    having lost > if(is_all_years, 0.05, 0.1) * all_trips
    qualify is_all_years or not bool_or(is_all_years) over (partition by fishery)
)

select
    'trips_lost' as check_name,
    lost as rows_affected,
    format(
        '{}{} lost {} of {} trips, or {:.0f}% ({})',
        fishery, coalesce(' in ' || year, ''), lost, all_trips, 100 * lost / all_trips, causes
    ) as detail
from losses
union all
select
    'no_trip_is_targeted',
    sum(trips) filter (exclusion_reason = 'not_targeted'),
    fishery
from summary
group by fishery
having count(*) filter (exclusion_reason is null) = 0
union all
select
    'dominant_trips',
    1,
    format(
        '{} in {}: one of {} trips has {:.0f}% of the effort',
        fishery, year, sum(trips), 100 * max(largest_effort) / sum(effort)
    )
from {{ ref('int_trip_groups') }}
where exclusion_reason is null
group by fishery, year
having
    max(largest_effort) > 0.1 * sum(effort)
    and max(largest_effort) * (sum(trips) - 1) > 50 * (sum(effort) - max(largest_effort))
