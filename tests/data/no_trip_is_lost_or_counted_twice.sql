-- Every trip and gear is in the summary once, and the kept trips' effort is in fishing_effort.

with totals as (
    select
        (
            select count(*) from {{ ref('int_trip_gears') }}
            where
                gear is not null or good_rows > 0
                or trip_id not in (
                    select mixed.trip_id from {{ ref('int_mixed_gear_trips') }} as mixed
                )
        ) as trips_in,
        (select coalesce(sum(trips), 0) from {{ ref('logbook_summary') }}) as trips_out,
        (
            select coalesce(sum(effort), 0) from {{ ref('logbook_summary') }}
            where exclusion_reason is null
        ) as effort_in,
        (
            select coalesce(sum(logbook_effort), 0) from {{ ref('fishing_effort') }}
            where region = 'combined'
        ) as effort_out
)

select * from totals
where trips_in <> trips_out or abs(effort_in - effort_out) > 1e-9 * effort_in
