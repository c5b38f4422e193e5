-- The vessels behind the fleet's effort, which is the logbook's less the research fishery's. So a
-- vessel that did only research is not in it. Effort less observed effort is that of the vessels
-- with unobserved sets, so where there are any, those are the ones that count.

create view effort_parts as
select *, null as block from kept_parts
union all by name
select * rename (effort as observed) from used_sets where vessel_id is not null;

create macro behind_effort(parts) as table
    select
        fishery,
        region,
        year,
        block,
        vessel_id,
        exceeds(sum(effort), coalesce(sum(observed), 0)) as has_unobserved
    from query_table(parts)
    group by fishery, region, year, block, vessel_id
    having exceeds(sum(effort), coalesce(sum(observed) filter (program = 'research'), 0))
    qualify
        has_unobserved
        or not bool_or(has_unobserved) over (partition by fishery, region, year, block);

create table effort_vessels as
with commercial as (
    select fishery, region, year, has_unobserved, three_of(vessel_id) as vessels
    from behind_effort(effort_parts)
    group by all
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
    case when kind = 'given' then [null] when effort = 0 then [] else vessels end as vessels
from warehouse.main.fishing_effort
left join given using (fishery, region, year)
left join commercial using (fishery, region, year);
