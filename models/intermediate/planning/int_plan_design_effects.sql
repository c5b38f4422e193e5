-- Placing observers by vessel multiplies a variance by 1 + ρ × fellows, where ρ is how alike the
-- trips of one vessel are.

with placement as (
    select * from {{ ref('int_plan_placement') }}
),

catches as (
    select * from {{ ref('int_plan_catches') }}
),

likeness as (
    select
        part,
        kind,
        effective_vessels,
        residual_variance / nullif(catch_per_trip * residual_dispersion, 0) as ratio,
        variance / nullif(catch_per_trip * dispersion, 0) as ratio_of_mean,
        -- A few vessels usually lack the worst, so their variance is too low more often than not.
        (1 + 4 / greatest(degrees_of_freedom, 8)) / (company - 1) as scale,
        greatest(ratio - 1, 0) * scale as correlation,
        greatest(ratio_of_mean - 1, 0) * scale as correlation_of_mean,
        -- Wilson and Hilferty's form of chi-squared, two errors above what like vessels would give.
        2 / (9 * degrees_of_freedom) as root_variance,
        ratio > (1 - root_variance + 2 * sqrt(root_variance)) ^ 3 as vessels_differ
    from {{ ref('int_plan_vessel_variances') }}
    inner join catches using (part, kind)
    inner join placement using (part)
)

select
    catches.*,
    effective_vessels,
    vessels_differ,
    sampling_unit = 'vessel' as by_vessel,
    1 + coalesce(correlation, 0) * fellows as effect_by_vessel,
    if(by_vessel, effect_by_vessel, 1) as design_effect,
    if(by_vessel, 1 + coalesce(correlation_of_mean, 0) * fellows, 1) as design_effect_of_mean,
    if(by_vessel, 1 + coalesce(correlation, 0) * fellows_in_fishery, 1) as effect_in_fishery,
    dispersion * design_effect_of_mean / if(is_count, raising, 1) as dispersion_seen,
    1 + if(by_vessel, clustering, 0) * (trips_with_catch / vessel_years_with_catch - 1)
        as trips_per_encounter,
    -- A negative binomial count is a Poisson number of encounters of (d - 1) ÷ ln d animals each.
    -- Weights have no such law, so their encounter is a sampling unit that caught any.
    case
        when not is_count
            then catch_per_trip * observed_trips / trips_with_catch * trips_per_encounter
        when dispersion_seen < 1 + 1e-9 then raising
        else raising * (dispersion_seen - 1) / ln(dispersion_seen)
    end as catch_per_encounter
from catches
inner join placement using (part)
-- A part with too few vessels, or too few trips on each, takes the whole fishery's ρ.
left join likeness
    on
        catches.kind = likeness.kind
        and likeness.part = if(degrees_of_freedom >= 4 and company >= 2, placement.part, whole)
