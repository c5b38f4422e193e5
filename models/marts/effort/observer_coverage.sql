with effort as (
    select * from {{ ref('fishing_effort') }}
),

observed as (
    select
        fishery,
        unnest([region, 'combined']) as region,
        year,
        n,
        observed_effort,
        watched_effort
    from {{ ref('int_cells') }}
    where n > 0
),

sums as (
    select
        fishery,
        region,
        year,
        sum(n)::bigint as n,
        sum(observed_effort) as observed_effort,
        sum(watched_effort) as watched_effort
    from observed
    group by all
)

select
    fishery,
    region,
    year,
    coalesce(sums.n, 0) as observed_sets,
    coalesce(sums.observed_effort, 0) as observed_effort,
    effort.effort,
    coalesce(sums.observed_effort, 0) / nullif(effort.effort, 0) as coverage,
    coalesce(sums.watched_effort, 0) as watched_effort,
    coalesce(sums.watched_effort, 0) / nullif(effort.effort, 0) as watched_coverage
from effort
full join sums using (fishery, region, year)
order by all
