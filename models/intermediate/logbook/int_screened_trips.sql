{{ config(materialized='view') }}

-- Exclusion rules 1 to 7. The outlier rule needs to know which trips these leave.

with reports as (
    select * from {{ ref('int_trip_reports') }}
),

mixed as not materialized (
    select * from {{ ref('int_mixed_trips') }}
),

gears as (
    select distinct codes.gear, fisheries.*
    from {{ ref('stg_codes') }} as codes
    inner join {{ ref('stg_fisheries') }} as fisheries on codes.name = fisheries.fishery
    where codes.kind = 'fishery'
),

trip_gears as (
    select * from mixed
    union all by name
    select
        * exclude (region, is_rejected, row_count),
        days_away as most_days,
        coalesce(sets, 0) as fewest_sets,
        coalesce(hooks_per_set, 0) as fewest_hooks_per_set,
        coalesce(own_effort, -1) as least_own_effort,
        region is null as has_unknown_area,
        region as only_region,
        region as first_region,
        region as last_region,
        is_rejected as has_rejected_row
    from reports
    anti join mixed using (trip_id)
),

trips as (
    select
        trip_gears.*,
        gears.fishery,
        gears.effort_unit = 'hooks' as counts_hooks,
        gears.has_own_unit,
        gears.splits_trips,
        gears.max_sets_per_day
    from trip_gears
    left join gears on trip_gears.gear = gears.gear
),

checked as (
    select
        *,
        -- A trip may well keep nothing, so 0 of a fishery's own unit is not missing.
        case
            when has_own_unit then least_own_effort < 0
            else fewest_sets = 0 or (counts_hooks and fewest_hooks_per_set = 0)
        end as lacks_effort,
        case
            when has_own_unit then least_own_effort < own_effort
            else fewest_sets < sets or (counts_hooks and fewest_hooks_per_set < hooks_per_set)
        end as disagrees,
        first_region <> last_region and splits_trips is not true as crosses_regions
    from trips
)

select
    trip_id,
    gear,
    vessel_id,
    fishery,
    case when not has_unknown_area and not crosses_regions then only_region end as region,
    year,
    month,
    by_text,
    days_away,
    sets,
    case when counts_hooks then hooks_per_set end as hooks_per_set,
    -- The most that any row states, by which a lost trip is weighed.
    case
        when has_own_unit then own_effort
        when counts_hooks then sets * hooks_per_set
        else sets
    end as stated_effort,
    case
        when has_rejected_row or fishery is null or lacks_effort or disagrees then null
        else stated_effort
    end as effort,
    shark_pounds / nullif(pounds, 0) as shark_share,
    pounds,
    case when has_own_unit then own_effort end as own_effort,
    case
        when has_rejected_row then 'rejected_row'
        when fishery is null then 'other_gear'
        when lacks_effort then 'missing_effort'
        when disagrees then 'conflicting_effort'
        when has_unknown_area then 'unknown_area'
        when crosses_regions then 'multiple_regions'
        when sets > max_sets_per_day * most_days then 'too_many_sets'
    end as exclusion_reason
from checked
