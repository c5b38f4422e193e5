-- With n of its N trips observed, a stratum adds variance × (1/n - 1/N) to its fishery's total.

with strata as (
    select * from {{ ref('int_plan_parts') }}
    where is_allocated and fleet_trips > 0
)

select
    strata.fishery,
    strata.part,
    catches.kind,
    strata.fleet_trips,
    catches.rate * strata.fleet_effort as discards,
    discards * discards * catches.residual_dispersion / catches.catch_per_trip as variance
from strata
inner join {{ ref('int_plan_catches') }} as catches on strata.lender = catches.part
where variance is not null
