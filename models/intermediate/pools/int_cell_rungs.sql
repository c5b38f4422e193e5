{{ config(tags=['needs_strata']) }}

-- A cell climbs to the first rung with enough observed trips. The last serves even if it is thin.

with cell_pools as (
    select * from {{ ref('int_cell_pools') }}
    where pooling = 'stratified'
),

own_years as (
    select * from cell_pools
    where is_own_year
),

chosen as (
    select
        cell_pools.cell,
        cell_pools.rung,
        pools.pool,
        coalesce(pools.trips, 0) < settings.min_trips as is_thin
    from cell_pools
    left join {{ ref('int_pools') }} as pools using (pool)
    cross join {{ settings('has_strata', 'min_trips', 'ladder') }} as settings
    where not cell_pools.is_own_year and (not is_thin or cell_pools.rung = len(settings.ladder))
    qualify row_number() over (partition by cell_pools.cell order by cell_pools.rung) = 1
)

select cells.*, chosen.rung::integer as rung, chosen.pool, chosen.is_thin, own.pool as own_year_pool
from {{ ref('int_cells') }} as cells
inner join {{ settings('has_strata', 'min_trips', 'ladder') }} as settings on settings.has_strata
left join chosen using (cell)
left join own_years as own using (cell, rung)
where cells.is_estimated
