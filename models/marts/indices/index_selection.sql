{{ config(tags=['needs_indices']) }}

select
    index_name,
    submodel,
    step,
    term,
    stage,
    decision,
    test,
    statistic,
    df,
    p_value,
    unscaled_p_value,
    deviance_change,
    deviance_share,
    n,
    residual_df,
    deviance,
    minus_2_log_likelihood,
    aic,
    bic,
    note
from {{ ref('index_fits') }}
where part = 'selection'
order by index_name asc, submodel asc, step asc, term = 'year' desc, term asc
