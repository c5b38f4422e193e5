{{ config(materialized='ephemeral') }}

-- The bounds, rate and sample of each total that is a sum over cells.

with sums as (
    {{ union_of(
        ref('int_stratified_estimates'), ref('int_partial_estimates'), ref('int_model_estimates')
    ) }}
)

select
    sums.* exclude (m, largest_set_share, is_exact, error, below, above),
    if(is_exact, 0, error) + 0 * discards as total_error,
    discards - if(is_exact, 0, below) as lowest,
    -- Rounding can take a bound of 0 just below it. One that is further below fails a data test.
    if(lowest < -1e-9 * discards, lowest, abs(lowest)) as lower_95,
    discards + if(is_exact, 0, above) as upper_95,
    expansions.rate_per,
    expansions.effort_unit,
    nullif(sums.effort, 0) / expansions.rate_per as rate_units,
    discards / rate_units as rate,
    total_error / rate_units as standard_error,
    total_error / nullif(discards, 0) as cv,
    lower_95 / rate_units as rate_lower_95,
    upper_95 / rate_units as rate_upper_95,
    coalesce(own.n, 0) as n,
    coalesce(own.m, 0) as m,
    coalesce(own.trips, 0) as trips,
    if(own.pool is null, 0, own.animals) as observed,
    -- A model has no pools, so these speak of the year's own sets.
    if(method = 'model', own.largest_share_of_animals, sums.largest_set_share) as largest_set_share,
    if(sums.pooling = 'partial', coalesce(sums.m, 0), greatest(sums.m, own.m, 0)) as positive_sets
from sums
inner join {{ ref('int_expansions') }} as expansions using (fishery, region, year)
left join {{ ref('int_pool_sums') }} as own
    on
        expansions.own_year_pool = own.pool
        and (sums.species, sums.fate) = (own.species, own.fate)
