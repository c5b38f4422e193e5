{{ config(materialized='ephemeral', tags=['needs_lengths']) }}

-- The estimates that compositions are scaled to: dead plus live, in the years that have lengths.

with measured_years as (
    select distinct sets.fishery, members.species, sets.year
    from {{ ref('int_set_lengths') }} as lengths
    inner join {{ ref('int_observer_sets') }} as sets using (set_key)
    inner join {{ ref('stg_species_members') }} as members on lengths.species = members.member
    where lengths.unused_reason is null
)

select
    fishery,
    species,
    region,
    year,
    min(effort) as effort,
    {{ strict_sum('discards') }} as discards,
    bool_and(rate_source = 'own_year') as has_own_rate
from {{ ref('discard_estimates') }}
semi join {{ settings('method', 'pooling') }} using (method, pooling)
semi join measured_years using (fishery, species, year)
group by all
