-- Every trip and gear is in the summary once, and the kept trips' effort is in fishing_effort.

with reports as not materialized (
    select * from {{ ref('int_trip_reports') }}
),

mixed as (
    select trip_id from {{ ref('int_mixed_trips') }}
),

gears_per_trip as (
    select 1 as gears from reports
    anti join mixed using (trip_id)
    union all
    select greatest(count(distinct row(gear)) filter (gear is not null or not is_rejected), 1)
    from reports
    semi join mixed using (trip_id)
    group by trip_id
),

totals as (
    select
        (select coalesce(sum(gears), 0) from gears_per_trip) as trips_in,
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
