{{ config(materialized='ephemeral') }}

select
    members.species,
    set_key,
    sets.fishery,
    sets.program,
    sets.region,
    sets.year,
    coalesce({{ code_key('catch.condition') }}, '') as condition,
    catch.animals
from {{ ref('int_set_catch') }} as catch
inner join {{ ref('stg_species_members') }} as members on catch.species = members.member
inner join {{ ref('int_observer_sets') }} as sets using (set_key)
semi join {{ ref('int_yearly_mortality') }} as rates
    on members.species = rates.species and rates.condition <> ''
where catch.fate = 'live'
