{{ config(materialized='view', tags=['needs_model']) }}

with fisheries as (
    select distinct fishery, rate_per from {{ ref('int_expansions') }}
)

select fisheries.*, kinds.*, units.catch_unit = 'animals' as is_count, settings.model as settings
from fisheries
cross join {{ ref('int_species_kinds') }} as kinds
inner join {{ ref('stg_catch_units') }} as units on kinds.species = units.species
inner join {{ settings('model') }} as settings on settings.model is not null
