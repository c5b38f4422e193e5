select
    fishery,
    region,
    year,
    exclusion_reason,
    count(*) as trips,
    sum(sets) as sets,
    sum(effort) as effort
from {{ ref('logbook_trips') }}
group by all
