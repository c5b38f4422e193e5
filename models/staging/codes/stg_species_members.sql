with codes as (
    select * from {{ ref('stg_codes') }}
    where kind = 'species'
),

meanings as (
    select * from {{ ref('stg_code_meanings') }}
    where kind = 'species' and is_in_force
),

settings as (
    select * from {{ ref('stg_settings') }}
),

group_members as (
    select species_group, species as member from {{ ref('species_groups') }}
    union
    select meanings.name as species_group, codes.name as member
    from {{ source('raw', 'lookup_species_groups') }} as own
    inner join meanings on {{ code_key('own.species_group') }} = meanings.code_key
    inner join codes on own.species = codes.code
),

chosen as (
    select
        codes.name as species,
        settings.species is not null as is_requested,
        bool_or(codes.is_in_catch) as is_in_catch
    from codes
    inner join settings on settings.species is null or list_contains(settings.species, codes.code)
    group by all
)

select species, species as member, is_requested from chosen
union
select chosen.species, group_members.member, chosen.is_requested
from chosen
inner join group_members on chosen.species = group_members.species_group
where chosen.is_requested or chosen.is_in_catch
