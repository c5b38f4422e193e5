{{ config(tags=['needs_indices']) }}

select
    index_name,
    submodel,
    term,
    year,
    step,
    influence,
    step_index,
    exp(avg(abs(ln(influence))) over of_term) - 1 as overall_influence,
    exp(nullif(regr_slope(ln(influence), year_rank) over of_term, 'nan'::double)) - 1
        as influence_trend
from (
    select *, rank() over (partition by index_name, submodel, term order by year) as year_rank
    from {{ ref('index_fits') }}
    where part = 'influence'
) as ranked
window of_term as (partition by index_name, submodel, term)
order by index_name, submodel, step, year
