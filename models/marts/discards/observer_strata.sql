select
    fishery,
    species,
    fate,
    region,
    pooling,
    year,
    n,
    m,
    log_mean,
    log_variance,
    observed_effort,
    positive_effort,
    animals::bigint as animals
from {{ ref('int_pool_sums') }}
order by all
