{{ config(materialized='ephemeral') }}

with cells as (
    select * from {{ ref('int_cells') }}
),

caught as (
    select cell, kind, {{ strict_sum('weight * animals') }} as animals
    from {{ ref('int_cell_discards') }}
    group by all
)

select cells.cell, caught.kind, {{ strict_sum('caught.animals') }} as animals
from caught
inner join cells as own on caught.cell = own.cell
inner join cells using (fishery, year, stratum)
where cells.in_a_total and cells.region in (own.region, 'combined')
group by all
