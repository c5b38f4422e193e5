{{ config(materialized='ephemeral', tags=['needs_lengths']) }}

with settings as (
    select * from {{ settings('method', 'pooling', 'expand') }}
),

predicted as (
    select cell, kind, discards from {{ ref('int_partial_cells') }}
    union all
    select cell, kind, estimate + if(expand = 'all' or counts.cell is null, 0, counts.animals)
    from {{ ref('discard_models') }}
    inner join settings on settings.method = 'model'
    inner join {{ ref('int_species_fates') }} using (species, fate)
    left join {{ ref('int_cell_counts') }} as counts using (cell, kind)
    where part = 'cells'
)

select fishery, species, region, year, stratum, discards
from {{ ref('stratum_estimates') }}
inner join settings using (method)
where settings.pooling = 'stratified'
union all
select fishery, species, region, year, stratum, discards
from predicted
inner join {{ ref('int_cells') }} using (cell)
inner join {{ ref('int_species_fates') }} using (kind)
