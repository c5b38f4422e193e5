{{ config(materialized='ephemeral', tags=['needs_model']) }}

select
    fishery,
    species,
    fate,
    region,
    year,
    reason,
    estimate,
    units,
    is_by_trip,
    squares,
    correlation,
    one_more,
    dispersion,
    years_error,
    years_below,
    years_above,
    error,
    below,
    above
from {{ ref('discard_models') }}
where part = 'totals'
