-- Apart from int_plan_split_trips, so that a change in the observers' feeds reads no logbook.

select shares.*, trips.fishery
from {{ ref('int_trip_shares') }} as shares
inner join {{ ref('int_trips') }} as trips using (trip_id, gear)
where trips.exclusion_reason is null
