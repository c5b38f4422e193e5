select
    fishery,
    region,
    year,
    month,
    by_text,
    exclusion_reason,
    count(*) as trips,
    {{ strict_sum('sets') }} as sets,
    count(*) filter (hooks_per_set < 10) as trips_with_few_hooks,
    max(effort) as largest_effort,
    sum(effort) as effort
from {{ ref('int_trips') }}
group by all
