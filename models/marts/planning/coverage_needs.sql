with allocated as (
    select
        fishery,
        kind,
        'combined' as region,
        sqrt(sum(variance * (1 / trips - 1 / fleet_trips) + lasting_variance))
        / nullif(sum(discards), 0) as cv
    from {{ ref('int_plan_variances') }}
    inner join {{ ref('allocated_trips') }} using (part)
    group by all
),

planned as (
    select
        *,
        fleet_trips * years as all_trips,
        (1 - watched_share + watched_share * unobserved) * all_trips
        / greatest(all_trips - 1, 1e-12) as correction
    from {{ ref('int_plan_notes') }}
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
    nullif(
        concat_ws(' ', coalesce(no_plan, doubts), if(fleet_trips is null, null, fleet_note)), ''
    ) as note,
    fisheries.rate_per::integer as rate_per,
    fisheries.effort_unit,
    catch_unit,
    sampling_unit,
    fleet_vessels,
    if(unnamed_trips = observed_trips, null, vessels_now) as vessels_now,
    {{ vessels_for('trips_needed', 'fleet_trips', 'trips_per_vessel') }} as vessels_needed,
    if(spread is null, null, design_effect) as design_effect,
    if(dispersion is null, null, design_effect_of_mean) as design_effect_of_mean,
    if(observed_trips = 0, null, watched_share) as watched_share,
    least_cv,
    effective_trips
from planned
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
left join allocated using (fishery, kind, region)
order by all
