{{ config(materialized='ephemeral', tags=['needs_model']) }}

select
    fishery,
    species,
    fate,
    region,
    year,
    estimate,
    sampling_variance,
    years_variance,
    below,
    above,
    case
        when reason is not null then 'No estimate: ' || reason || '.'
        when trips < 2 then 'No interval exists with a single trip.'
        when above is null
            then 'No interval: nothing was observed, so no weight says what could go unseen.'
        when estimate = 0 then 'Nothing was observed: the upper bound is what could go unseen.'
    end as note
from {{ ref('discard_models') }}
where part = 'totals'
