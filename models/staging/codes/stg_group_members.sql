{{ config(materialized='ephemeral') }}

select species_group, species as member
from {{ built_in(ref('species_groups')) }}
union
select meanings.name as species_group, codes.name as member
from {{ source('raw', 'lookup_species_groups') }} as own
inner join {{ ref('stg_code_meanings') }} as meanings
    on {{ code_key('own.species_group') }} = meanings.code_key and meanings.is_in_force
inner join {{ ref('stg_codes') }} as codes on own.species = codes.code
where meanings.kind = 'species' and codes.kind = 'species'
