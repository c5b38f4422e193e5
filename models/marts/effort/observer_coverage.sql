with sums as (
    select
        fishery,
        regions.region,
        year,
        sum(n)::bigint as n,
        sum(observed_effort) as observed_effort,
        sum(watched_effort) as watched_effort
    from {{ ref('int_cells') }} as cells
    cross join unnest([cells.region, 'combined']) as regions (region)
    where n > 0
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
from {{ ref('fishing_effort') }} as effort
full join sums using (fishery, region, year)
order by all
