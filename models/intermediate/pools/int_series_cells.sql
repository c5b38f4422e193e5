-- Under partial pooling a cell's series is its region and stratum, over all years. If that has too
-- few trips for an error, the ladder's steps widen it.

with cell_pools as (
    select * from {{ ref('int_cell_pools') }}
    where pooling = 'partial' and not is_own_year
),

chosen as (
    select cell_pools.cell, pools.pool, pools.region, pools.stratum
    from cell_pools
    inner join {{ ref('int_pools') }} as pools using (pool)
    where pools.observed_effort > 0
    qualify row_number() over (partition by cell order by pools.trips < 2, cell_pools.rung) = 1
)

select
    cells.cell,
    cells.fishery,
    cells.region,
    cells.year,
    cells.effort,
    cells.unobserved_effort,
    chosen.pool,
    (cells.region, cells.stratum) <> (chosen.region, chosen.stratum) as is_widened
from {{ ref('int_cells') }} as cells
inner join {{ settings('is_partial') }} as settings on settings.is_partial
left join chosen using (cell)
where cells.in_a_total
