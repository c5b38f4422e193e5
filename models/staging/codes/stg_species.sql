with seeded as (
    select * from {{ built_in(ref('species')) }}
),

own as (
    select * from {{ source('raw', 'lookup_species') }}
    where fault is null
    qualify row_number() over (partition by {{ code_key('species') }} order by line) = 1
)

select
    coalesce(seeded.species, own.species) as species,
    coalesce(own.is_shark::boolean, seeded.is_shark, false) as is_shark,
    coalesce(own.common_name, seeded.common_name) as common_name,
    coalesce(own.scientific_name, seeded.scientific_name) as scientific_name,
    coalesce(own.nmfs_name, seeded.nmfs_name) as nmfs_name,
    coalesce(own.nmfs_code, seeded.nmfs_code) as nmfs_code,
    coalesce(own.fao_code, seeded.fao_code) as fao_code,
    if(regexp_full_match(lower(own.catch_unit), 'animals?'), 'animals', own.catch_unit)
        as catch_unit,
    own.weight_a,
    own.weight_b,
    own.file_number,
    own.line
from seeded
full join own on seeded.species = {{ code_key('own.species') }}
