with codes as (
    select code, name from {{ ref('stg_codes') }}
    where kind = 'species'
),

named as (
    select fisheries.fishery, codes.name
    from {{ ref('stg_fisheries') }} as fisheries
    inner join codes on list_contains(fisheries.target, codes.code)
),

species as (
    select fishery, name from named
    union
    select named.fishery, members.member
    from named
    inner join {{ ref('stg_group_members') }} as members on named.name = members.species_group
),

targets as (
    select species.fishery, codes.code from species
    inner join codes using (name)
)

select logbook.trip_id, targets.fishery, sum(logbook.pounds) as pounds
from {{ ref('stg_logbook') }} as logbook
inner join targets on logbook.species = targets.code
group by all
