select
    fishery,
    region,
    year,
    exclusion_reason,
    sum(trips)::bigint as trips,
    sum(effort) as effort
from {{ ref('int_trip_groups') }}
group by all
order by all
