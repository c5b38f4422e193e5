{{ config(materialized='ephemeral') }}

with by_vessel as (
    select fishery, year, vessel, coalesce(fleet.region, 'combined') as region, sum(trips) as trips
    from {{ ref('int_vessel_years') }} as fleet
    group by fishery, year, vessel, rollup (fleet.region)
)

select
    fishery,
    region,
    year,
    count(vessel) as vessels,
    -- A fleet of this many equal vessels would put two random trips on one vessel as often.
    sum(trips) filter (vessel is not null) ^ 2
    / sum(trips * trips) filter (vessel is not null) as even_vessels
from by_vessel
group by all
having sum(trips) filter (vessel is not null) >= 0.9 * sum(trips)
