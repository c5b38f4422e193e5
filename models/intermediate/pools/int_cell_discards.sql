{{ config(materialized='view') }}

select
    kinds.kind,
    sets.set_key,
    sets.cell,
    sets.effort,
    sets.weight,
    discards.animals,
    discards.animals_seen,
    discards.raised_squares,
    discards.animals * sets.rate_per / nullif(sets.effort, 0) as rate
from {{ ref('int_set_discards') }} as discards
inner join {{ ref('int_cell_sets') }} as sets using (set_key)
inner join {{ ref('int_species_fates') }} as kinds using (species, fate)
