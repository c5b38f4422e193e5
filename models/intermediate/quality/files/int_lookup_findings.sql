{{ config(materialized='ephemeral') }}

with own_meanings as (
    select * from {{ ref('stg_code_meanings') }}
    inner join {{ ref('stg_feed_files') }} using (file_number)
),

in_force as (
    select kind, code_key, name as meaning from {{ ref('stg_code_meanings') }}
    where is_in_force
),

faults as (
    select format('{}, line {}: {}.', file, line, reason) as detail
    from {{ ref('int_rejections') }}
    where folder = 'lookups'
    union
    select format('{}, line {}: ''{}'' already means {}.', file, line, code, meaning)
    from own_meanings
    inner join in_force using (kind, code_key)
    where name <> meaning
    union
    select format('{}, line {}: combined is all regions, not one.', file, line)
    from own_meanings
    where kind = 'area' and lower(name) = 'combined'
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
