{{ config(materialized='ephemeral') }}

-- A trip that is split is one of the fleet's trips in every part that it enters, since observers
-- count it there too. `int_trip_groups.trips` has it only where most of its effort is.

with visits as (
    select members.part, shares.trip_id, shares.gear, min(shares.year) as year
    from {{ ref('int_plan_split_parts') }} as shares
    inner join {{ ref('int_strata') }} using (by_text, month)
    inner join {{ ref('int_cells') }} using (fishery, region, year, stratum)
    inner join {{ ref('fishing_effort') }} as effort using (fishery, region, year)
    inner join {{ ref('int_plan_cells') }} as members using (cell)
    where effort.effort_source = 'logbook'
    group by all
    having not bool_or(shares.is_main)
)

select part, year, count(*) as visiting_trips from visits
group by all
