select
    fishery,
    region,
    year,
    month,
    by_text,
    exclusion_reason,
    count(*) as trips,
    {{ strict_sum('sets') }} as sets,
    max(effort) as largest_effort,
    sum(effort) as effort
from {{ ref('int_trips') }}
group by all
