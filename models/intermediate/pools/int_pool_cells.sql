-- A pool is a set of cells: the observed ones that agree with it on all that it does not ignore.

with cell_pools as (
    select * from {{ ref('int_cell_pools') }}
),

pools as (
    select distinct pool, fishery, region, stratum, first_year, last_year from cell_pools
),

cells as (
    select distinct cell, fishery, unnest([region, 'combined']) as region, stratum, year
    from cell_pools
    where cell in (select observed.cell from {{ ref('int_cells') }} as observed where n > 0)
)

select pools.pool, cells.cell
from pools
inner join cells using (fishery, region, stratum)
where coalesce(cells.year between pools.first_year and pools.last_year, true)
