{{ config(materialized='view') }}

with sums as (
    select distinct sum_number, pooling, fishery, region, year from {{ ref('int_sum_terms') }}
)

select
    sums.pooling,
    sums.fishery,
    sums.region,
    sums.year,
    quantities.species,
    quantities.quantity,
    quantities.method,
    errors.* exclude (sum_number, quantity_number),
    case
        when errors.trips < 2 then 'No interval exists with a single trip.'
        when errors.above is null
            then 'No interval: nothing was observed, so no weight says what could go unseen.'
        when errors.estimate = 0
            then 'Nothing was observed: the upper bound is what could go unseen.'
    end as note
from {{ ref('sum_errors') }} as errors
inner join sums using (sum_number)
inner join {{ ref('int_sum_quantities') }} as quantities using (quantity_number)
union all by name
select 'annual' as pooling, 'model' as method, totals.* exclude (fate), totals.fate as quantity
from {{ ref('int_model_totals') }} as totals
inner join {{ ref('int_expansions') }} as expansions using (fishery, region, year)
where expansions.expanded_effort > 0
