-- The vessels behind the fleet's effort, which is the logbook's less the research fishery's. So a
-- vessel that did only research is not in it. Effort less observed effort is that of the vessels
-- with unobserved sets, so where there are any, those are the ones that count.

create temp table effort_vessels as
with logbook as (
    select fishery, region, year, vessel_id, sum(effort) as effort from kept_parts
    group by all
),

observed as (
    select
        fishery,
        region,
        year,
        vessel_id,
        sum(effort) as any_program,
        sum(effort) filter (program = 'research') as research
    from used_sets
    group by all
),

counted as (
    select
        fishery,
        region,
        year,
        vessel_id,
        exceeds(effort, coalesce(any_program, 0)) as has_unobserved
    from logbook
    left join observed using (fishery, region, year, vessel_id)
    where exceeds(effort, coalesce(research, 0))
    qualify has_unobserved or not bool_or(has_unobserved) over (partition by fishery, region, year)
),

commercial as (
    select
        fishery,
        region,
        year,
        bool_or(has_unobserved) as has_unobserved,
        three_of(vessel_id) as known,
        any_unknown(vessel_id) as incomplete
    from counted
    group by fishery, region, year
),

given as (
    select fishery, region, year, bool_and(coalesce(cleared, false)) as cleared
    from warehouse.staging.stg_annual_effort
    group by all
)

select
    fishery,
    case
        when given.cleared then 'cleared'
        when not given.cleared then 'given'
        when region = 'combined' then 'sum'
        when has_unobserved then 'partly_observed'
        else 'wholly_observed'
    end as kind,
    region,
    year,
    if(kind = 'given' or effort = 0, [], coalesce(known, [])) as known,
    kind = 'given' or coalesce(incomplete, false) as incomplete
from warehouse.main.fishing_effort
left join given using (fishery, region, year)
left join commercial using (fishery, region, year);
