select
    fishery,
    region,
    year,
    month,
    by_text,
    exclusion_reason,
    count(*) as trips,
    sum(sets) as sets,
    sum(effort) as effort
from {{ ref('int_trips') }}
group by all
