{{ config(materialized='ephemeral') }}

with files as (
    select * from {{ ref('stg_feed_files') }}
),

meanings as (
    select * from {{ ref('stg_code_meanings') }}
),

faults as (
    select format('{}, line {}: {}.', file, line, reason) as detail
    from {{ ref('int_rejections') }}
    where folder = 'lookups'
    union
    select
        format(
            '{}, line {}: ''{}'' already means {}.',
            files.file, later.line, later.code, earlier.name
        )
    from meanings as later
    inner join meanings as earlier
        on later.kind = earlier.kind and later.code_key = earlier.code_key and earlier.is_in_force
    inner join files on later.file_number = files.file_number
    where later.name <> earlier.name
    union
    select format('{}, line {}: combined is all regions, not one.', files.file, meanings.line)
    from meanings
    inner join files using (file_number)
    where meanings.kind = 'area' and lower(meanings.name) = 'combined'
    union
    select format('lookups/gears: {} needs one effort_unit and one rate_per.', fishery)
    from {{ ref('stg_fisheries') }}
    where not has_one_unit
    union
    select
        format(
            'lookups/species: the group {} is in {}, so it cannot include {}, which is in {}.',
            members.species, of_group.catch_unit, members.member, of_member.catch_unit
        )
    from {{ ref('stg_species_members') }} as members
    inner join {{ ref('stg_catch_units') }} as of_group using (species)
    inner join {{ ref('stg_catch_units') }} as of_member on members.member = of_member.species
    where of_group.catch_unit <> of_member.catch_unit
)

select 'bad_lookups' as check_name, 1 as rows_affected, detail from faults
