{{ config(materialized='view') }}

select
    sums.fishery,
    sums.species,
    sums.fate,
    sums.region,
    sums.pooling,
    sums.year,
    sums.n,
    sums.m,
    sums.trips,
    rates.* replace (rates.method::varchar as method, rates.bootstrap::varchar as bootstrap)
from {{ ref('pool_rates') }} as rates
inner join {{ ref('int_pool_sums') }} as sums using (pool, kind)
