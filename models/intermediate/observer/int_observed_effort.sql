with sets as (
    select * from {{ ref('int_observer_sets') }}
    where exclusion_reason is null
)

select
    fishery,
    program,
    coalesce(sets.region, 'combined') as region,
    year,
    count(*) as n,
    sum(effort)::double as observed_effort
from sets
group by fishery, program, cube (sets.region, year)
