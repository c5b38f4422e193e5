select
    fishery,
    program,
    coalesce(sets.region, 'combined') as region,
    year,
    count(*) as n,
    sum(effort)::double as observed_effort
from {{ ref('int_observer_sets') }} as sets
where exclusion_reason is null
group by fishery, program, cube (sets.region, year)
