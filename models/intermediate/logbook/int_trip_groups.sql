select
    fishery,
    region,
    year,
    month,
    by_text,
    exclusion_reason,
    count(*) filter (is_main) as trips,
    {{ strict_sum('sets') }} as sets,
    sum(effort) as effort,
    -- The rest is for the checks, which so need no pass of their own over the trips.
    count(*) filter (is_main and hooks_per_set < 10) as trips_with_few_hooks,
    count(*) filter (is_main and stated_effort > 0) as trips_with_effort,
    sum(stated_effort * share) as stated_effort,
    max(effort) as largest_effort,
    sum(ln(nullif(stated_effort, 0))) filter (is_main) as log_sum,
    sum(ln(nullif(stated_effort, 0)) ^ 2) filter (is_main) as log_squares
from {{ ref('int_trip_parts') }}
group by all
