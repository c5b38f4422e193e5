{{ config(materialized='ephemeral') }}

with mixed as (
    select
        trip_id,
        count(distinct regexp_replace(lower(vessel_id), '\.0+$', '')) as vessels,
        count(distinct land_date) as dates,
        count(distinct row(regexp_replace(lower(vessel_id), '\.0+$', ''), land_date)) as landings,
        count(distinct year(land_date)) as years
    from {{ ref('int_trip_reports') }}
    semi join {{ ref('int_mixed_trips') }} using (trip_id)
    where not is_rejected
    group by trip_id
),

twins as (
    select distinct trip_id from {{ ref('int_trip_reports') }}
    where trip_id in (
        select padded.trip_id[:-3] from {{ ref('int_trip_reports') }} as padded
        where padded.trip_id like '%.0'
    )
),

summary as (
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
    ) as detail,
    false as is_minor
from losses
union all
select
    'trips_with_several_landings',
    count(*),
    format(
        '{} trips have several {}, such as trip {}, and may stand for {} trips',
        count(*), if(vessels > 1, 'vessels', 'landing dates'), min(trip_id), sum(landings)
    ),
    sum(landings - 1) < 0.01 * (select sum(summary.trips) from summary)
from mixed
where vessels > 1 or dates > 1
group by vessels > 1
union all
select 'trips_in_two_years', count(*), 'such as trip ' || min(trip_id), false
from mixed
where years > 1
union all
select 'trips_written_two_ways', 1, format('{0} and {0}.0 in logbook', trip_id), false from twins
