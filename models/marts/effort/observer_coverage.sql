with effort as (
    select * from {{ ref('fishing_effort') }}
),

observed as (
    select * from {{ ref('int_observed_effort') }}
    where program = 'commercial' and year is not null
)

select
    fishery,
    region,
    year,
    coalesce(observed.n, 0) as observed_sets,
    coalesce(observed.observed_effort, 0) as observed_effort,
    effort.effort,
    coalesce(observed.observed_effort, 0) / nullif(effort.effort, 0) as coverage
from effort
full join observed using (fishery, region, year)
order by all
