-- Sets without the species enter only through n, so no row is ever made for a zero.

with pools as (
    select * from {{ ref('int_pools') }}
    where
        pooling is not null
        or pool in (select rungs.pool from {{ ref('int_cell_rungs') }} as rungs)
        or pool in (select cells.pool from {{ ref('int_series_cells') }} as cells)
),

by_cell as (
    select
        cell,
        kind,
        count(*) as m,
        count(*) - count(discards.animals) as unweighed,
        sum(weight * effort) as effort,
        sum(weight * discards.animals) as animals,
        sum(animals_seen) as seen,
        sum(weight * weight * raised_squares) as raised_squares,
        min(animals_seen) as least_catch,
        max(weight * discards.animals) as largest_catch,
        min(rate) as smallest_rate,
        max(rate) as largest_rate,
        sum(rate) as rate_sum,
        sum(rate * rate) as rate_squares,
        sum(rate * rate * rate) as rate_cubes,
        sum(ln(rate)) as log_sum,
        sum(ln(rate) * ln(rate)) as log_squares
    from {{ ref('int_cell_discards') }} as discards
    group by all
),

by_pool as (
    select
        members.pool,
        by_cell.kind,
        sum(m)::bigint as m,
        sum(effort) as positive_effort,
        sum(unweighed) = 0 as is_known,
        case when is_known then sum(by_cell.animals) end as animals,
        sum(seen) as seen,
        sum(raised_squares) / sum(by_cell.animals) as of_catch,
        min(least_catch) as least_catch,
        sum(rate_sum) as rate_sum,
        sum(rate_squares) as rate_squares,
        sum(rate_cubes) as rate_cubes,
        case when is_known then sum(log_sum) / sum(m) end as log_mean,
        case
            when sum(m) = 1 or not is_known then null
            when min(smallest_rate) = max(largest_rate) then 0
            else greatest(sum(log_squares) - sum(log_sum) ^ 2 / sum(m), 0) / (sum(m) - 1)
        end as log_variance,
        max(largest_rate) / sum(rate_sum) as largest_share_of_rates,
        max(largest_catch) / sum(by_cell.animals) as largest_share_of_animals
    from by_cell
    inner join {{ ref('int_pool_cells') }} as members using (cell)
    semi join pools using (pool)
    group by all
)

select
    pools.*,
    kinds.*,
    by_pool.* exclude (pool, kind, least_catch, is_known, of_catch) replace (
        coalesce(by_pool.m, 0) as m,
        coalesce(by_pool.positive_effort, 0) as positive_effort,
        if(by_pool.m is null, 0, by_pool.animals) as animals,
        coalesce(by_pool.seen, 0) as seen,
        coalesce(by_pool.rate_sum, 0) as rate_sum,
        coalesce(by_pool.rate_squares, 0) as rate_squares,
        coalesce(by_pool.rate_cubes, 0) as rate_cubes
    ),
    -- Weights have no natural unit, so the smallest seen in the fishery stands for one animal.
    if(
        kinds.catch_unit = 'animals',
        1,
        min(by_pool.least_catch) over (partition by pools.fishery, kinds.species)
    ) as least_animal,
    -- How many one animal seen is raised to, or would have been.
    coalesce(of_catch, pools.observed_effort / nullif(pools.watched_effort, 0), 1) as raising,
    least_animal * raising as one_animal
from pools
cross join {{ ref('int_species_fates') }} as kinds
left join by_pool on pools.pool = by_pool.pool and kinds.kind = by_pool.kind
