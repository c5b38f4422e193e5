with mixed as (
    select
        trip_id,
        min(gear) as gear,
        max(year) as year,
        count(distinct {{ vessel_key('vessel_id') }}) as vessels,
        -- Rows that have their own effort may have their own dates.
        count(distinct if(effort_is_per_row, null, land_date)) as dates,
        count(distinct row({{ vessel_key('vessel_id') }}, if(effort_is_per_row, null, land_date)))
            as landings,
        count(distinct if(effort_is_per_row, null, year)) as years
    from {{ ref('int_trip_reports') }}
    semi join {{ ref('int_mixed_trips') }} using (trip_id)
    cross join {{ settings('effort_is_per_row') }}
    where not is_rejected
    group by trip_id
),

-- Few among all trips may still be many of one fishery's year.
hard_hit as (
    select fishery, year
    from mixed
    inner join {{ ref('int_fishery_gears') }} as gears using (gear)
    group by all
    having sum(landings - 1) > (
        select greatest(0.1 * sum(summary.trips), 1) from {{ ref('logbook_summary') }} as summary
        where summary.fishery = gears.fishery and summary.year = mixed.year
    )
),

twins as (
    select distinct trip_id from {{ ref('int_trip_reports') }}
    where trip_id in (
        select padded.trip_id[:-3] from {{ ref('int_trip_reports') }} as padded
        where padded.trip_id like '%.0'
    )
)

select
    'trips_with_several_landings' as check_name,
    count(*) as rows_affected,
    format(
        '{} trips have several {}, such as trip {}, and may stand for {} trips',
        count(*), if(vessels > 1, 'vessels', 'landing dates'), min(trip_id), sum(landings)
    ) as detail,
    sum(landings - 1) < 0.01 * (select sum(trips) from {{ ref('logbook_summary') }})
    and not exists (select 1 from hard_hit) as is_minor
from mixed
where vessels > 1 or dates > 1
group by vessels > 1
union all
select 'trips_in_two_years', count(*), 'such as trip ' || min(trip_id), false
from mixed
where years > 1
union all
select 'trips_written_two_ways', 1, format('{0} and {0}.0 in logbook', trip_id), false from twins
