{{ config(materialized='view') }}

select
    fishery,
    species,
    fate,
    region,
    pooling,
    year,
    any_value(n) as n,
    any_value(m) as m,
    any_value(discards) filter (method = 'delta_lognormal') as delta_lognormal,
    any_value(discards) filter (method = 'mean_ratio') as mean_ratio,
    any_value(discards) filter (method = 'ratio') as ratio,
    delta_lognormal / nullif(ratio, 0) as delta_lognormal_over_ratio,
    any_value(lower_95) filter (method = 'delta_lognormal') as delta_lognormal_lower_95,
    any_value(upper_95) filter (method = 'delta_lognormal') as delta_lognormal_upper_95,
    any_value(lower_95) filter (method = 'mean_ratio') as mean_ratio_lower_95,
    any_value(upper_95) filter (method = 'mean_ratio') as mean_ratio_upper_95,
    any_value(lower_95) filter (method = 'ratio') as ratio_lower_95,
    any_value(upper_95) filter (method = 'ratio') as ratio_upper_95,
    bool_or(few_positive_sets) as few_positive_sets,
    bool_or(dominant_set) as dominant_set,
    any_value(catch_unit) as catch_unit
from {{ ref('discard_estimates') }}
where method <> 'model'
group by fishery, species, fate, region, pooling, year
