-- Only where mortality depends on condition. Conditions without a rate of their own are one, ''.

with rated as (
    select species, fishery, list(distinct condition) as conditions
    from {{ ref('int_yearly_mortality') }}
    where condition <> ''
    group by all
),

released as (
    select
        catch.set_key,
        members.species,
        rated.conditions,
        {{ code_key('catch.condition') }} as given
    from {{ ref('int_set_catch') }} as catch
    inner join {{ ref('stg_species_members') }} as members on catch.species = members.member
    inner join {{ ref('int_observer_sets') }} as sets using (set_key)
    inner join rated on members.species = rated.species and sets.fishery = rated.fishery
    where catch.fate = 'live' and catch.animals > 0
)

select distinct set_key, species, if(given in conditions, given, '') as condition from released
