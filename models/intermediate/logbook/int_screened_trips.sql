{{ config(materialized='view') }}

-- Exclusion rules 1 to 7. The outlier rule needs to know which trips these leave.

with trip_gears as (
    select * from {{ ref('int_trip_gears') }}
),

mixed as (
    select * from {{ ref('int_mixed_gear_trips') }}
),

gears as (
    select distinct codes.gear, fisheries.*
    from {{ ref('stg_codes') }} as codes
    inner join {{ ref('stg_fisheries') }} as fisheries on codes.name = fisheries.fishery
    where codes.kind = 'fishery'
),

-- Rejected rows, regions and pounds belong to the whole trip, whatever the gear.
trips as (
    select
        trip_gears.* replace (
            coalesce(mixed.has_rejected_row, trip_gears.has_rejected_row) as has_rejected_row,
            coalesce(mixed.first_region, trip_gears.first_region) as first_region,
            coalesce(mixed.last_region, trip_gears.last_region) as last_region,
            coalesce(mixed.shark_pounds, trip_gears.shark_pounds) as shark_pounds,
            coalesce(mixed.pounds, trip_gears.pounds) as pounds
        ),
        gears.fishery,
        gears.effort_unit = 'hooks' as counts_hooks,
        gears.max_sets_per_day
    from trip_gears
    left join mixed on trip_gears.trip_id = mixed.trip_id
    left join gears on trip_gears.gear = gears.gear
    -- An unreadable row without a gear marks its trip, but is not a gear of its own.
    where trip_gears.gear is not null or trip_gears.good_rows > 0 or mixed.trip_id is null
),

checked as (
    select
        *,
        fewest_sets = 0 or (counts_hooks and fewest_hooks_per_set = 0) as lacks_effort,
        fewest_sets < sets or (counts_hooks and fewest_hooks_per_set < hooks_per_set) as disagrees
    from trips
)

select
    trip_id,
    gear,
    vessel_id,
    fishery,
    case when not has_unknown_area and first_region = last_region then first_region end as region,
    year,
    days_away,
    sets,
    case when counts_hooks then hooks_per_set end as hooks_per_set,
    case
        when has_rejected_row or fishery is null or lacks_effort or disagrees then null
        when counts_hooks then sets * hooks_per_set
        else sets
    end as effort,
    shark_pounds / nullif(pounds, 0) as shark_share,
    case
        when has_rejected_row then 'rejected_row'
        when fishery is null then 'other_gear'
        when lacks_effort then 'missing_effort'
        when disagrees then 'conflicting_effort'
        when has_unknown_area then 'unknown_area'
        when first_region <> last_region then 'multiple_regions'
        when sets > max_sets_per_day * days_away then 'too_many_sets'
    end as exclusion_reason
from checked
