with species as (
    select species from {{ ref('stg_species_members') }}
    where is_requested
    union
    select species from {{ ref('int_set_discards') }}
)

select
    (row_number() over (order by species.species, fates.fate) - 1)::integer as kind,
    species.species,
    fates.fate,
    units.catch_unit
from species
inner join {{ ref('stg_catch_units') }} as units using (species)
cross join (values ('dead'), ('live')) as fates (fate)
