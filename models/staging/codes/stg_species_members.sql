{{ config(tags=['gate']) }}

with codes as (
    select * from {{ ref('stg_codes') }}
    where kind = 'species'
),

settings as (
    select * from {{ settings('species') }}
),

group_members as (
    select * from {{ ref('stg_group_members') }}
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
