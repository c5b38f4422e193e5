{{ config(materialized='ephemeral') }}

with strata as (
    select * from {{ ref('int_strata') }}
),

effort as (
    select * from {{ ref('fishing_effort') }}
    -- Combined is a cell only in a year for which no region has a figure.
    qualify region <> 'combined' or count(*) over (partition by fishery, year) = 1
),

logbook as (
    select fishery, region, year, stratum, sum(effort) as effort
    from {{ ref('int_trip_groups') }}
    inner join strata using (by_text, month)
    where exclusion_reason is null
    group by all
),

research as (
    select fishery, region, year, stratum, sum(effort) as effort
    from {{ ref('int_observer_sets') }}
    inner join strata using (by_text, month)
    where program = 'research' and exclusion_reason is null
    group by all
),

net as (
    select
        fishery,
        region,
        year,
        stratum,
        greatest(logbook.effort - coalesce(research.effort, 0), 0) as effort
    from logbook
    left join research using (fishery, region, year, stratum)
)

select
    fishery,
    region,
    year,
    net.stratum,
    -- Research effort that its own cell cannot supply comes off the others, in proportion.
    coalesce(
        net.effort * effort.effort
        / nullif(sum(net.effort) over (partition by fishery, region, year), 0),
        0
    ) as effort
from net
inner join effort using (fishery, region, year)
where effort.effort_source = 'logbook'
union all
select fishery, region, year, strata.stratum, {{ strict_sum('given.effort') }}
from {{ ref('int_given_effort') }} as given
inner join strata using (by_text, month)
semi join effort using (fishery, region, year)
group by all
