-- A pass over the logbook, so it names nothing that the observers' feeds change.

with as_written as (
    select fishery, region, year, vessel_id, sum(share) as trips
    from {{ ref('int_trip_parts') }}
    where exclusion_reason is null
    group by all
),

keyed as (
    select * replace ({{ vessel_key('vessel_id') }} as vessel_id) from as_written
),

by_vessel as (
    select
        fishery, year, vessel_id, coalesce(keyed.region, 'combined') as region, sum(trips) as trips
    from keyed
    group by fishery, year, vessel_id, rollup (keyed.region)
)

select
    fishery,
    region,
    year,
    count(vessel_id) as vessels,
    -- A fleet of this many equal vessels would put two random trips on one vessel as often.
    sum(trips) filter (vessel_id is not null) ^ 2
    / sum(trips * trips) filter (vessel_id is not null) as even_vessels
from by_vessel
group by all
having sum(trips) filter (vessel_id is not null) >= 0.9 * sum(trips)
