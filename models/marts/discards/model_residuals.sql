{{ config(materialized='view', tags=['needs_model']) }}

select
    results.fishery,
    results.species,
    results.fate,
    results.family,
    sets.trip_id,
    sets.set_number,
    sets.region,
    sets.year,
    results.observed,
    results.fitted,
    results.quantile_residual
from {{ ref('discard_models') }} as results
inner join {{ ref('int_observer_sets') }} as sets on results.set_key = sets.set_key
where results.part = 'residuals'
