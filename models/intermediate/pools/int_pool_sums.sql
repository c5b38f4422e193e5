-- Sets without the species enter only through n, so no row is ever made for a zero.

with pools as (
    select * from {{ ref('int_pools') }}
    where
        pooling is not null
        or pool in (select rungs.pool from {{ ref('int_cell_rungs') }} as rungs)
),

by_cell as (
    select
        cell,
        kind,
        count(*) as m,
        sum(effort) as effort,
        sum(animals) as animals,
        min(animals) as least_catch,
        max(animals) as largest_catch,
        min(rate) as smallest_rate,
        max(rate) as largest_rate,
        sum(rate) as rate_sum,
        sum(rate * rate) as rate_squares,
        sum(rate * rate * rate) as rate_cubes,
        sum(ln(rate)) as log_sum,
        sum(ln(rate) * ln(rate)) as log_squares
    from {{ ref('int_cell_discards') }}
    group by all
),

by_pool as (
    select
        members.pool,
        by_cell.kind,
        sum(m)::bigint as m,
        sum(effort) as positive_effort,
        sum(animals) as animals,
        min(least_catch) as least_catch,
        sum(rate_sum) as rate_sum,
        sum(rate_squares) as rate_squares,
        sum(rate_cubes) as rate_cubes,
        sum(log_sum) / sum(m) as log_mean,
        case
            when sum(m) = 1 then null
            when min(smallest_rate) = max(largest_rate) then 0
            else greatest(sum(log_squares) - sum(log_sum) ^ 2 / sum(m), 0) / (sum(m) - 1)
        end as log_variance,
        max(largest_rate) / sum(rate_sum) as largest_share_of_rates,
        max(largest_catch) / sum(animals) as largest_share_of_animals
    from by_cell
    inner join {{ ref('int_pool_cells') }} as members using (cell)
    semi join pools using (pool)
    group by all
)

select
    pools.*,
    kinds.*,
    by_pool.* exclude (pool, kind, least_catch) replace (
        coalesce(by_pool.m, 0) as m,
        coalesce(by_pool.positive_effort, 0) as positive_effort,
        coalesce(by_pool.animals, 0) as animals,
        coalesce(by_pool.rate_sum, 0) as rate_sum,
        coalesce(by_pool.rate_squares, 0) as rate_squares,
        coalesce(by_pool.rate_cubes, 0) as rate_cubes
    ),
    -- Weights have no natural unit, so the smallest seen in the fishery stands for one animal.
    if(
        settings.catch_unit = 'animals',
        1,
        min(by_pool.least_catch) over (partition by pools.fishery, kinds.species)
    ) as one_animal
from pools
cross join {{ ref('stg_settings') }} as settings
cross join {{ ref('int_species_fates') }} as kinds
left join by_pool on pools.pool = by_pool.pool and kinds.kind = by_pool.kind
