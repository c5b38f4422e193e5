with logbook as (
    select fishery, region, year, effort from {{ ref('logbook_summary') }}
    where exclusion_reason is null
),

research as (
    select fishery, region, year, observed_effort as effort from {{ ref('int_observed_effort') }}
    where program = 'research' and region <> 'combined' and year is not null
),

given as (
    select fishery, region, year, {{ strict_sum('effort') }} as effort
    from {{ ref('int_given_effort') }}
    group by all
),

by_region as (
    select
        fishery,
        region,
        year,
        logbook.effort as logbook_effort,
        coalesce(research.effort, 0) as research_effort,
        case
            when given.year is not null then given.effort
            else greatest(logbook.effort - coalesce(research.effort, 0), 0)
        end as effort,
        if(given.year is null, 'logbook', 'annual_effort') as effort_source
    from logbook
    full join given using (fishery, region, year)
    left join research using (fishery, region, year)
    where region <> 'combined'
),

summed as (
    select
        fishery,
        'combined' as region,
        year,
        sum(logbook_effort) as logbook_effort,
        sum(research_effort) as research_effort,
        {{ strict_sum('effort') }} as effort,
        if(count(distinct effort_source) = 1, min(effort_source), 'mixed') as effort_source
    from by_region
    group by all
),

all_regions as (
    select * from by_region
    union all
    select
        fishery,
        region,
        year,
        summed.logbook_effort,
        summed.research_effort,
        if(given.year is null, summed.effort, given.effort),
        if(given.year is null, summed.effort_source, 'annual_effort')
    from summed
    full join given using (fishery, region, year)
    where region = 'combined'
)

select
    fishery,
    region,
    year,
    logbook_effort,
    research_effort::double as research_effort,
    effort,
    fisheries.effort_unit,
    effort_source
from all_regions
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
order by all
