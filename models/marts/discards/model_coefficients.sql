{{ config(tags=['needs_model']) }}

select
    fishery,
    species,
    fate,
    family,
    submodel,
    term,
    level,
    estimate,
    standard_error,
    reason as note
from {{ ref('discard_models') }}
where part = 'coefficients'
order by all
