select
    fishery,
    species,
    fate,
    region,
    pooling,
    first_year as year,
    n,
    m,
    log_mean,
    log_variance,
    observed_effort,
    positive_effort,
    animals,
    catch_unit
from {{ ref('int_pool_sums') }}
where pooling is not null
order by all
