with reports as not materialized (
    select * from {{ ref('int_trip_reports') }}
),

mixed_ids as (
    select trip_id from reports
    group by all
    having count(*) > 1
),

mixed as (
    select * from reports
    semi join mixed_ids using (trip_id)
),

-- Rejected rows, regions and pounds belong to the whole trip, whatever the gear.
gears as (
    select
        trip_id,
        gear,
        min(vessel_id) as vessel_id,
        max(land_date) as land_date,
        coalesce(arg_max(month, land_date), 0) as month,
        max(days_away) as days_away,
        min(coalesce(mixed.sets, 0)) as fewest_sets,
        max(mixed.sets) as sets,
        min(coalesce(mixed.hooks_per_set, 0)) as fewest_hooks_per_set,
        max(mixed.hooks_per_set) as hooks_per_set,
        min(coalesce(mixed.own_effort, -1)) as least_own_effort,
        max(mixed.own_effort) as own_effort,
        count(region) < count(*) as has_unknown_area,
        min(min(region)) over trip as first_region,
        max(max(region)) over trip as last_region,
        sum(sum(shark_pounds)) over trip as shark_pounds,
        sum(sum(pounds)) over trip as pounds,
        bool_or(bool_or(is_rejected)) over trip as has_rejected_row,
        -- An unreadable row without a gear marks its trip, but is not a gear of its own.
        gear is null and bool_and(is_rejected) and count(*) over trip > 1 as is_only_a_mark
    from mixed
    group by trip_id, gear
    window trip as (partition by trip_id)
),

by_values as (
    select
        trip_id,
        gear,
        unnest(string_split(by_text, chr(31))) as value,
        generate_subscripts(string_split(by_text, chr(31)), 1) as position
    from mixed
),

-- A column of the strata on which the rows disagree is empty.
agreed as (
    select trip_id, gear, position, if(min(value) = max(value), min(value), '') as value
    from by_values
    group by all
),

strata as (
    select trip_id, gear, string_agg(value, chr(31) order by position) as by_text from agreed
    group by all
)

select gears.* exclude (is_only_a_mark), strata.by_text
from gears
left join strata on gears.trip_id = strata.trip_id and gears.gear is not distinct from strata.gear
where not gears.is_only_a_mark
