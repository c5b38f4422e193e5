{{ config(materialized='ephemeral') }}

with codes as (
    select * from {{ ref('stg_codes') }}
    where kind = 'species'
),

meanings as (
    select * from {{ ref('stg_code_meanings') }}
    where kind = 'species' and is_in_force
)

select species_group, species as member
from {{ built_in(ref('species_groups')) }}
union
select meanings.name as species_group, codes.name as member
from {{ source('raw', 'lookup_species_groups') }} as own
inner join meanings on {{ code_key('own.species_group') }} = meanings.code_key
inner join codes on own.species = codes.code
