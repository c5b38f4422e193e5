with reports as not materialized (
    select * from {{ ref('int_trip_reports') }}
),

conventions as (
    select * from {{ settings('effort_is_per_row') }}
),

mixed_ids as (
    select trip_id from reports
    group by all
    having if((select effort_is_per_row from conventions), sum(row_count), count(*)) > 1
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
        max(year) as year,
        coalesce(arg_max(month, land_date), 0) as month,
        max(days_away) as days_away,
        count(region) < count(*) as has_unknown_area,
        if(min(region) = max(region), min(region), null) as only_region,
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

-- With `effort: per_row` the rows add up, and cannot disagree. A row with no set needs no hooks.
summed as (
    select
        trip_id,
        gear,
        sum(days_away * row_count) as most_days,
        {{ strict_sum('mixed.sets * row_count') }}::integer as sets,
        {{ strict_sum('if(mixed.sets = 0, 0, mixed.sets * nullif(hooks_per_set, 0)) * row_count') }}
        / nullif(sum(mixed.sets * row_count), 0) as hooks_per_set,
        {{ strict_sum('own_effort * row_count') }} as own_effort
    from mixed
    where (select effort_is_per_row from conventions)
    group by trip_id, gear
),

accounts as (
    select trip_id, gear, most_days, sets, hooks_per_set, own_effort from summed
    union all
    select trip_id, gear, days_away, sets, hooks_per_set, own_effort from mixed
    where not (select effort_is_per_row from conventions)
),

efforts as (
    select
        trip_id,
        gear,
        max(most_days) as most_days,
        min(coalesce(accounts.sets, 0)) as fewest_sets,
        max(accounts.sets) as sets,
        min(coalesce(accounts.hooks_per_set, 0)) as fewest_hooks_per_set,
        max(accounts.hooks_per_set) as hooks_per_set,
        min(coalesce(accounts.own_effort, -1)) as least_own_effort,
        max(accounts.own_effort) as own_effort
    from accounts
    group by trip_id, gear
),

by_columns as (
    select
        trip_id,
        gear,
        unnest(json_keys(by_text)) as name,
        unnest({{ by_values() }}) as value,
        generate_subscripts(json_keys(by_text), 1) as position
    from mixed
),

-- A column of the strata on which the rows disagree is empty.
agreed as (
    select trip_id, gear, position, name, if(min(value) = max(value), min(value), '') as value
    from by_columns
    group by all
),

strata as (
    select trip_id, gear, map_from_entries(list((name, value) order by position))::json as by_text
    from agreed
    group by all
)

select
    gears.* exclude (is_only_a_mark),
    efforts.* exclude (trip_id, gear),
    coalesce(strata.by_text::varchar, '{}') as by_text
from gears
inner join efforts
    on gears.trip_id = efforts.trip_id and gears.gear is not distinct from efforts.gear
left join strata on gears.trip_id = strata.trip_id and gears.gear is not distinct from strata.gear
where not gears.is_only_a_mark
