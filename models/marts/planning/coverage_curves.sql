{{ config(materialized='view') }}

with steps as (
    select unnest([1, 2, 5] || range(10, 100, 10) || range(100, 1001, 50)) / 1000 as coverage
),

samples as (
    select
        needs.*,
        steps.coverage,
        steps.coverage * needs.fleet_trips as trips,
        -- The correction for a finite fleet, (N - n) ÷ (N - 1).
        needs.fleet_trips / greatest(needs.fleet_trips - 1, 1e-12) as finite,
        (1 - steps.coverage) * finite as correction,
        coalesce(needs.least_cv ^ 2, 0) as lasting,
        -- What was not watched on an observed trip could go unseen too.
        coalesce(needs.watched_share, 1) as watched,
        -ln(0.05) * sqrt((1 - steps.coverage * watched) * finite) / steps.coverage as unseen,
        -- A species never seen has no known rate, which is not a rate of 0.
        nullif(needs.catch_per_trip, 0) / needs.catch_per_encounter as encounters_per_trip,
        1 - exp(-needs.fleet_trips * encounters_per_trip / watched) as chance_in_fleet
    from {{ ref('coverage_needs') }} as needs
    cross join steps
    where steps.coverage * needs.fleet_trips >= 1
)

select
    fishery,
    species,
    fate,
    region,
    coverage,
    trips,
    sqrt(correction * design_effect_of_mean * dispersion / (trips * catch_per_trip) + lasting)
        as cv,
    sqrt(correction * design_effect * residual_dispersion / (trips * catch_per_trip) + lasting)
        as cv_of_ratio,
    1 - exp(-trips * encounters_per_trip) as chance_of_any,
    chance_in_fleet as chance_of_any_in_fleet,
    (1 - exp(-trips * encounters_per_trip)) / chance_in_fleet as chance_if_in_fleet,
    unseen * catch_per_encounter as upper_95_if_none,
    unseen / watched as trips_if_none,
    catch_unit
from samples
order by fishery, species, fate, region, coverage
