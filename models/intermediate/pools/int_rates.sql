{{ config(materialized='view') }}

select
    sums.fishery,
    sums.species,
    sums.fate,
    sums.region,
    sums.pooling,
    sums.first_year as year,
    sums.n,
    sums.m,
    sums.trips,
    sums.is_by_trip,
    sums.animals,
    sums.observed_effort,
    rates.* replace (rates.method::varchar as method, rates.bootstrap::varchar as bootstrap),
    case
        when sums.animals is null then {{ unweighed_note() }}
        when sums.observed_effort = 0 then 'No estimate: the observed sets had no effort.'
        when rates.rate is null
            then 'No estimate: this method needs each set''s own rate, and some set had no effort.'
    end as failure
from {{ ref('pool_rates') }} as rates
inner join {{ ref('int_pool_sums') }} as sums using (pool, kind)
