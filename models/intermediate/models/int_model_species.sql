{{ config(materialized='view', tags=['needs_model']) }}

with kinds as (
    select * from {{ ref('int_species_kinds') }}
),

fisheries as (
    select distinct fishery, rate_per from {{ ref('int_expansions') }}
),

mortality as (
    select * from {{ ref('stg_post_release_mortality') }}
    where fault is null and not is_copy
)

select
    fisheries.*,
    kinds.*,
    coalesce(mortality.rate, 0) as mortality,
    settings.catch_unit = 'animals' as is_count,
    settings.model as settings
from fisheries
cross join kinds
inner join {{ ref('stg_settings') }} as settings on settings.model is not null
left join mortality on kinds.species = mortality.species and fisheries.fishery = mortality.fishery
