{{ config(materialized='ephemeral', tags=['needs_model']) }}

with predicted as (
    select cell, species, fate, estimate from {{ ref('discard_models') }}
    where part = 'cells'
),

counts as (
    select * from {{ ref('int_cell_counts') }}
    where (select settings.expand from {{ settings('expand') }} as settings) = 'unobserved'
)

select cell, kind, predicted.estimate + if(counts.cell is null, 0, counts.animals) as discards
from predicted
inner join {{ ref('int_species_fates') }} using (species, fate)
left join counts using (cell, kind)
