{{ config(materialized='ephemeral') }}

with parts as (
    select * from {{ ref('int_plan_placement') }}
    where stratum = '{}'
),

catches as (
    select * from {{ ref('int_plan_design_effects') }}
),

measured as (
    select
        parts.* exclude (fleet_trips),
        kinds.*,
        catches.* exclude (part, kind, by_vessel, catch_per_encounter),
        settings.target_cv,
        nullif(parts.fleet_trips, 0) as fleet_trips,
        catches.kind is null and parts.observed_trips > 0 as is_unseen,
        -- What was not seen in a region is taken to come as it does in the rest of the fishery.
        coalesce(
            catches.catch_per_encounter,
            fishery_wide.catch_per_encounter,
            if(kinds.catch_unit = 'animals', 1 / parts.watched_share, null)
        ) as catch_per_encounter,
        -- n trips give a squared CV of spread × (1/n − 1/N) + lasting.
        catches.residual_dispersion / catches.catch_per_trip * catches.design_effect as spread,
        catches.within_dispersion / catches.catch_per_trip / nullif(parts.fleet_trips, 0) as lasting
    from parts
    cross join {{ ref('int_species_fates') }} as kinds
    cross join {{ settings('target_cv') }} as settings
    left join catches on parts.part = catches.part and kinds.kind = catches.kind
    left join catches as fishery_wide
        on parts.whole = fishery_wide.part and kinds.kind = fishery_wide.kind
)

select
    *,
    case
        when trips_now <= fleet_trips * (1 - 1e-12) then 1 - trips_now / fleet_trips
        when trips_now <= fleet_trips * (1 + 1e-12) then 0
    end as unobserved,
    sqrt(spread * unobserved / nullif(trips_now, 0) + lasting) as cv_now,
    sqrt(lasting) as least_cv,
    least_cv > target_cv as is_out_of_reach,
    if(is_out_of_reach, fleet_trips, spread / (target_cv ^ 2 - lasting + spread / fleet_trips))
        as enough,
    -- One trip alone has no CV.
    if(enough < least(2, fleet_trips), least(2, fleet_trips), enough) as trips_needed
from measured
