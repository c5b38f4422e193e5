-- A set's catch is summed per species, or species group, and fate before any rate is taken.

with catch as (
    select * from {{ ref('stg_observer_catch') }}
    where fault is null and fate is not null and animals > 0
),

sets as (
    select * from {{ ref('int_observer_sets') }}
    where exclusion_reason is null
),

members as (
    select * from {{ ref('stg_species_members') }}
)

select
    sets.set_key,
    members.species,
    catch.fate,
    sum(catch.animals)::double as animals
from catch
inner join sets on catch.trip_id = sets.trip_id and catch.set_number = sets.set_number
inner join members on catch.species = members.member
group by all
