{{ config(materialized='ephemeral', tags=['needs_lengths']) }}

with settings as (
    select method, pooling from {{ settings('method', 'pooling') }}
),

predicted as (
    select cell, kind, discards from {{ ref('int_partial_cells') }}
    union all
    select cell, kind, discards from {{ ref('int_model_cells') }}
    where (select settings.method from settings) = 'model'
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
