-- Rows from a seed have no file_number; rows from lookups/ have one, and take precedence.

with listed_codes as (
    select
        unnest([species, common_name, scientific_name, nmfs_name, nmfs_code, fao_code]) as code,
        species,
        file_number,
        line
    from {{ ref('stg_species') }}
    union all
    select code, species, null as file_number, null as line
    from {{ built_in(ref('species_aliases')) }}
),

-- An alias may point at its species by any listed name or code.
own_aliases as (
    select
        own.code,
        coalesce(min(listed.species), own.species) as species,
        own.file_number,
        own.line
    from {{ source('raw', 'lookup_species_aliases') }} as own
    left join listed_codes as listed
        on {{ code_key('own.species') }} = {{ code_key('listed.code') }}
    group by own.code, own.species, own.file_number, own.line
),

seeded (kind, code, name) as (
    select 'fishery', code, fishery from {{ built_in(ref('gears')) }}
    union all
    select 'area', code, region from {{ built_in(ref('areas')) }}
    union all
    select 'disposition', code, disposition from {{ ref('dispositions') }}
    union all
    select 'sex', code, sex from {{ ref('sexes') }}
),

group_names as (
    select species_group from {{ built_in(ref('species_groups')) }}
    union
    select species_group from {{ source('raw', 'lookup_species_groups') }}
),

stated (kind, code, name, file_number, line) as (
    select 'species', * from listed_codes
    union all
    select 'species', * from own_aliases
    union all
    select 'species', species_group as code, species_group, null, null from group_names
    union all
    select *, null, null from seeded
    union all
    select 'fishery', code, fishery, file_number, line from {{ source('raw', 'lookup_gears') }}
    union all
    select 'area', code, region, file_number, line from {{ source('raw', 'lookup_areas') }}
    union all
    select 'disposition', code, disposition, file_number, line
    from {{ source('raw', 'lookup_dispositions') }}
    union all
    select 'sex', code, sex, file_number, line from {{ source('raw', 'lookup_sexes') }}
),

keyed as (
    select
        *,
        {{ code_key('code') }} as code_key,
        {{ code_key('name') }} as name_key
    from stated
    where code is not null and name is not null
),

-- A lookup may spell a name in its own way.
spelled as (
    select * replace (first(name) over spellings as name)
    from keyed
    window spellings as (partition by kind, name_key order by file_number nulls first, name)
),

-- Every name is also a code for itself.
with_names as (
    select kind, code_key, code, name, file_number, line, false as is_implied from spelled
    union all
    select distinct kind, name_key, name as code, name, null, null, true from spelled
)

select
    *,
    row_number() over (
        partition by kind, code_key order by is_implied, file_number nulls last, line, name
    ) = 1 as is_in_force
from with_names
