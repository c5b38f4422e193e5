{{ config(materialized='ephemeral') }}

with rates as (
    select pool, year, kind, rate from {{ ref('sum_errors') }}
    where pool is not null
)

select
    cells.cell,
    kinds.kind,
    if(counts.cell is null, 0, counts.animals) + if(
        cells.unobserved_effort = 0,
        0,
        rates.rate * cells.unobserved_effort / fisheries.rate_per + 0 * series.animals
    ) as discards
from {{ ref('int_series_cells') }} as cells
cross join {{ ref('int_species_fates') }} as kinds
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
left join {{ ref('int_cell_counts') }} as counts using (cell, kind)
left join rates using (pool, year, kind)
left join {{ ref('int_pool_sums') }} as series using (pool, kind)
