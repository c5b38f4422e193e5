-- With n of its N trips observed, a stratum adds variance × (1/n - 1/N) + lasting_variance to its
-- fishery's total. A total that is unknown for want of weights asks for no trips.

with strata as (
    select * from {{ ref('int_plan_parts') }}
    where is_allocated and fleet_trips > 0
),

catches as (
    select * from {{ ref('int_plan_design_effects') }}
),

unweighed as (
    select fishery, kind from catches
    inner join {{ ref('int_plan_parts') }} using (part)
    where is_unweighed
)

select
    strata.fishery,
    strata.part,
    catches.kind,
    strata.fleet_trips,
    catches.rate * strata.fleet_effort as discards,
    discards * discards * catches.residual_dispersion / catches.catch_per_trip
    * catches.effect_in_fishery as variance,
    discards * discards * catches.within_dispersion / catches.catch_per_trip / strata.fleet_trips
        as lasting_variance
from strata
inner join catches on strata.lender = catches.part
anti join unweighed on strata.fishery = unweighed.fishery and catches.kind = unweighed.kind
where variance is not null
