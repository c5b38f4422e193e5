{{ config(materialized='ephemeral', tags=['needs_observer_effects']) }}

with linked as (
    select distinct links.logbook_trip_id as trip_id, sets.fishery, sets.program
    from {{ ref('int_observer_sets') }} as sets
    inner join {{ ref('observed_trips') }} as links using (trip_id)
),

observed as (
    select trip_id, fishery from linked
    where program = 'commercial'
),

research as (
    select trip_id from linked
    where program = 'research'
),

cells as (
    select
        fishery,
        region,
        year,
        month,
        by_text,
        dense_rank() over (order by fishery, year, if(uses_cells, [region, stratum], []))::integer
            as cell
    from {{ ref('int_trip_groups') }}
    inner join {{ ref('int_strata') }} using (by_text, month)
    cross join {{ ref('int_comparison_rule') }}
    semi join observed using (fishery)
    where exclusion_reason is null
),

vessels as (
    select vessel_id, dense_rank() over (order by {{ vessel_key('vessel_id') }})::integer as vessel
    from {{ ref('int_trip_reports') }}
    where vessel_id is not null
    group by vessel_id
),

-- A trip counts once in a fishery, in the cell that has most of it.
kept as (
    select
        trip_id,
        fishery,
        min(if(is_main, year, null)) as year,
        min(if(is_main, cell, null)) as cell,
        min(vessel) as vessel,
        max(days_away) as days,
        round(sum(effort), 6) as effort
    from {{ ref('int_trip_parts') }}
    inner join cells using (fishery, region, year, month, by_text)
    left join vessels using (vessel_id)
    where exclusion_reason is null
    group by trip_id, fishery
)

select kept.*, trip_metrics.* exclude (trip_id), observed.trip_id is not null as is_observed
from kept
anti join research using (trip_id)
left join observed using (trip_id, fishery)
inner join {{ ref('int_trip_metrics') }} as trip_metrics using (trip_id)
