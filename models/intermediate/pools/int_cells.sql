select
    (row_number() over (order by fishery, region, year) - 1)::integer as cell,
    fishery,
    region,
    year,
    count(*) as n,
    sum(effort)::double as observed_effort
from {{ ref('int_observer_sets') }}
where program = 'commercial' and exclusion_reason is null
group by fishery, region, year
