-- The one pass over the trips that plans and checks need for the fleet's vessels.

with as_written as (
    select fishery, region, year, vessel_id, sum(share) as trips, sum(effort) as effort
    from {{ ref('int_trip_parts') }}
    where exclusion_reason is null
    group by all
)

select
    fishery,
    region,
    year,
    {{ vessel_key('vessel_id') }} as vessel,
    sum(trips) as trips,
    sum(effort) as effort
from as_written
group by all
