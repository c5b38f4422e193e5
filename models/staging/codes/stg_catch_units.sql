{{ config(tags=['gate']) }}

-- A species has the unit that lookups/species.csv gives it. A group without one has its members'.

with stated as (
    select meanings.name as species, min(listed.catch_unit) as catch_unit
    from {{ ref('stg_species') }} as listed
    inner join {{ ref('stg_code_meanings') }} as meanings
        on {{ code_key('listed.species') }} = meanings.code_key
    where meanings.kind = 'species' and meanings.is_in_force
    group by all
),

own as (
    select distinct
        codes.name as species,
        stated.catch_unit as stated_unit,
        coalesce(stated.catch_unit, conventions.catch_unit) as catch_unit
    from {{ ref('stg_codes') }} as codes
    left join stated on codes.name = stated.species
    cross join {{ settings('catch_unit') }} as conventions
    where codes.kind = 'species'
),

of_members as (
    select members.species_group as species, min(own.catch_unit) as catch_unit
    from {{ ref('stg_group_members') }} as members
    inner join own on members.member = own.species
    group by all
)

select species, coalesce(own.stated_unit, of_members.catch_unit, own.catch_unit) as catch_unit
from own
left join of_members using (species)
