with parts as (
    select * from {{ ref('int_plan_parts') }}
    where stratum = '{}'
),

catches as (
    select * from {{ ref('int_plan_catches') }}
),

-- What was not seen in a region is taken to come as it does in the rest of the fishery.
fishery_wide as (
    select fishery, kind, catch_per_encounter from catches
    inner join parts using (part)
    where region = 'combined'
),

allocated as (
    select
        fishery,
        kind,
        'combined' as region,
        sqrt(sum(variance * (1 / trips - 1 / fleet_trips))) / nullif(sum(discards), 0) as cv
    from {{ ref('int_plan_variances') }}
    inner join {{ ref('allocated_trips') }} using (part)
    group by all
),

measured as (
    select
        parts.* exclude (fleet_trips),
        kinds.*,
        catches.* exclude (part, kind, catch_per_encounter),
        settings.target_cv,
        settings.catch_unit,
        nullif(parts.fleet_trips, 0) as fleet_trips,
        catches.kind is null and parts.observed_trips > 0 as is_unseen,
        coalesce(
            catches.catch_per_encounter,
            fishery_wide.catch_per_encounter,
            if(settings.catch_unit = 'animals', 1, null)
        ) as catch_per_encounter,
        -- The squared CV of a single trip.
        catches.residual_dispersion / catches.catch_per_trip as spread
    from parts
    cross join {{ ref('int_species_fates') }} as kinds
    cross join {{ ref('stg_settings') }} as settings
    left join catches on parts.part = catches.part and kinds.kind = catches.kind
    left join fishery_wide
        on parts.fishery = fishery_wide.fishery and kinds.kind = fishery_wide.kind
),

planned as (
    select
        *,
        case
            when trips_now <= fleet_trips * (1 - 1e-12) then 1 - trips_now / fleet_trips
            when trips_now <= fleet_trips * (1 + 1e-12) then 0
        end as unobserved,
        sqrt(spread * unobserved / nullif(trips_now, 0)) as cv_now,
        spread / (target_cv ^ 2 + spread / fleet_trips) as enough,
        -- One trip alone has no CV.
        if(enough < least(2, fleet_trips), least(2, fleet_trips), enough) as trips_needed,
        fleet_trips * years as all_trips,
        unobserved * all_trips / greatest(all_trips - 1, 1e-12) as correction
    from measured
)

select
    fishery,
    species,
    fate,
    region,
    fleet_trips,
    trips_now,
    cv_now,
    trips_needed,
    trips_needed / fleet_trips as coverage_needed,
    trips_now / fleet_trips as coverage_now,
    target_cv,
    allocated.cv as cv_allocated,
    case
        when is_unseen
            then -ln(0.05) * sqrt(correction) * fleet_trips / observed_trips * catch_per_encounter
    end as could_go_unseen,
    first_year,
    last_year,
    observed_trips,
    coalesce(trips_with_catch, 0) as trips_with_catch,
    if(is_unseen, 0, planned.rate) * fisheries.rate_per as rate,
    cv_now * planned.rate * fisheries.rate_per as rate_se,
    if(is_unseen, 0, planned.rate) * if(fleet_trips is null, null, fleet_effort) as discards,
    cv_now * planned.rate * fleet_effort as standard_error,
    if(is_unseen, 0, planned.catch_per_trip) as catch_per_trip,
    dispersion,
    residual_dispersion,
    catch_per_encounter,
    case
        when fleet_trips is null then 'No plan: the number of the fleet''s trips is unknown.'
        when observed_trips = 0 then 'No plan: no trip was observed here in these years.'
        when unobserved is null then 'More trips were observed than the fleet is said to make.'
        when is_unseen and catch_per_encounter is null
            then 'Never seen in these years, so it has no CV, and what was missed has no weight.'
        when is_unseen then 'Never seen in these years, so it has no CV.'
        when observed_trips = 1 then 'No plan: one trip does not show how trips differ.'
        when spread is null then 'No plan: the observed trips had no effort.'
        when trips_with_catch < 10 then 'Rough: fewer than 10 observed trips had any.'
    end as note,
    fisheries.rate_per::integer as rate_per,
    fisheries.effort_unit,
    catch_unit
from planned
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
left join allocated using (fishery, kind, region)
order by all
