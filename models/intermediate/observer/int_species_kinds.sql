{{ config(materialized='ephemeral') }}

select
    species,
    min(kind) filter (fate = 'dead') as dead_kind,
    min(kind) filter (fate = 'live') as live_kind
from {{ ref('int_species_fates') }}
group by all
