{{ config(tags=['needs_model']) }}

select
    fishery,
    species,
    fate,
    family,
    chosen,
    cv_error,
    cv_error / nullif(max(cv_error) filter (family = 'ratio') over of_fate, 0)
        as cv_error_over_ratio,
    beats_ratio,
    log_likelihood,
    dispersion,
    power,
    n,
    m,
    observed,
    fitted,
    abs(fitted - observed) > greatest(0.1 * observed, 2 * standard_error) as is_biased,
    reason
from {{ ref('discard_models') }}
where part = 'fits'
window of_fate as (partition by fishery, species, fate)
order by fishery, species, fate, family
