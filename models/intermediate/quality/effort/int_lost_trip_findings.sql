{{ config(materialized='ephemeral') }}

-- How much of the logbook's effort reached the estimates. A few large trips may hold much of it.

with trips as (
    select * from {{ ref('int_trip_groups') }}
    where fishery is not null
),

reasons as (
    select
        fishery,
        year,
        region,
        grouping(year) + grouping(region) as breadth,
        exclusion_reason,
        exclusion_reason <> 'not_targeted' as is_lost,
        sum(trips.trips) as trips,
        sum(stated_effort) as effort
    from trips
    group by fishery, exclusion_reason, rollup (year, region)
),

losses as (
    select
        fishery,
        year,
        region,
        breadth,
        sum(trips) as all_trips,
        sum(trips) filter (is_lost) as lost,
        -- The outlier rule takes its share of trips by design.
        sum(trips) filter (is_lost and exclusion_reason <> 'outlier') / all_trips as faulty_share,
        sum(effort) filter (is_lost) / nullif(sum(effort), 0) as effort_share,
        string_agg(trips || ' ' || exclusion_reason, ', ' order by trips desc, exclusion_reason asc)
        filter (is_lost) as causes
    from reasons
    where (year is not null or breadth = 2) and (region is not null or breadth > 0)
    group by fishery, year, region, breadth
    -- A year, or a region's year, is named where its own total could be a tenth too low.
    having faulty_share > if(breadth = 2, 0.05, 0.1) or effort_share > 0.1
    qualify breadth >= max(breadth) over (partition by fishery, year)
)

select
    'trips_lost' as check_name,
    lost as rows_affected,
    format(
        '{}{} lost {} of {} trips, or {:.0f}% ({}){}',
        concat_ws(' ', fishery, region), coalesce(' in ' || year, ''), lost, all_trips,
        100 * lost / all_trips, causes,
        coalesce(format(', with {:.0f}% of the effort', 100 * nullif(effort_share, 0)), '')
    ) as detail
from losses
qualify breadth = 2 or max(breadth) over (partition by fishery) < 2
union all
select
    'no_trip_is_targeted',
    sum(trips.trips) filter (exclusion_reason = 'not_targeted'),
    fishery
from trips
group by fishery
having count(*) filter (exclusion_reason is null) = 0
union all
select
    'dominant_trips',
    1,
    format(
        '{} in {}: one of {} trips has {:.0f}% of the effort',
        fishery, year, sum(trips.trips), 100 * max(largest_effort) / sum(effort)
    )
from trips
where exclusion_reason is null
group by fishery, year
having
    max(largest_effort) > 0.1 * sum(effort)
    and max(largest_effort) * (sum(trips.trips) - 1) > 50 * (sum(effort) - max(largest_effort))
