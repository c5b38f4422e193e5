{{ config(tags=['gate']) }}

with chosen as (
    select
        codes.name as species,
        settings.species is not null as is_requested,
        bool_or(codes.is_in_catch) as is_in_catch
    from {{ ref('stg_codes') }} as codes
    inner join {{ settings('species') }} as settings
        on settings.species is null or list_contains(settings.species, codes.code)
    where codes.kind = 'species'
    group by all
)

select species, species as member, is_requested from chosen
union
select chosen.species, members.member, chosen.is_requested
from chosen
inner join {{ ref('stg_group_members') }} as members on chosen.species = members.species_group
where chosen.is_requested or chosen.is_in_catch
