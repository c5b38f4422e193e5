with species as (
    select species from {{ ref('stg_species_members') }}
    where is_requested
    union
    select species from {{ ref('int_set_discards') }}
)

select species.species, fates.fate
from species
cross join (values ('dead'), ('live')) as fates (fate)
