{{ config(materialized='view') }}

-- Exclusion rules 8 and 9; rules 1 to 7 are in int_screened_trips.

with trips as (
    select
        screened.*,
        coalesce(targets.pounds, 0) / nullif(screened.pounds, 0) as target_share
    from {{ ref('int_screened_trips') }} as screened
    left join {{ ref('int_target_pounds') }} as targets using (trip_id, fishery)
)

select
    trips.trip_id,
    trips.gear,
    trips.vessel_id,
    trips.fishery,
    trips.region,
    trips.year,
    trips.days_away,
    trips.sets,
    trips.hooks_per_set,
    trips.shark_share,
    trips.effort,
    case
        when trips.exclusion_reason is not null then trips.exclusion_reason
        when trips.sets > cutoffs.max_sets or trips.hooks_per_set > cutoffs.max_hooks_per_set
            then 'outlier'
        when trips.own_effort > cutoffs.max_effort then 'outlier'
        -- The margin keeps a share that is exactly on the limit, whatever binary rounding does.
        when coalesce(trips.shark_share, 0) < fisheries.min_shark_share - 1e-12 then 'not_targeted'
        when coalesce(trips.target_share, 0) < fisheries.min_target_share - 1e-12
            then 'not_targeted'
    end as exclusion_reason,
    case when fisheries.target is not null then trips.target_share end as target_share,
    trips.stated_effort,
    trips.month,
    trips.by_text
from trips
left join {{ ref('outlier_cutoffs') }} as cutoffs on trips.fishery = cutoffs.fishery
left join {{ ref('stg_fisheries') }} as fisheries on trips.fishery = fisheries.fishery
