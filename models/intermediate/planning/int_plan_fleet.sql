{{ config(materialized='ephemeral') }}

with members as (
    select * from {{ ref('int_plan_cells') }}
),

effort as (
    select * from {{ ref('fishing_effort') }}
),

logbook as (
    select fishery, region, year, stratum, sum(trips) as logbook_trips
    from {{ ref('int_trip_groups') }}
    inner join {{ ref('int_strata') }} using (by_text, month)
    inner join effort using (fishery, region, year)
    where exclusion_reason is null and effort_source = 'logbook'
    group by all
),

cells as (
    select * from {{ ref('int_cells') }}
    left join logbook using (fishery, region, year, stratum)
),

-- A trip that is split is one of the fleet's trips in every part that it enters, since observers
-- count it there too. `int_trip_groups.trips` has it only where most of its effort is.
visits as (
    select members.part, shares.trip_id, shares.gear, min(shares.year) as year
    from {{ ref('int_trip_shares') }} as shares
    inner join {{ ref('int_strata') }} using (by_text, month)
    inner join cells using (fishery, region, year, stratum)
    inner join members using (cell)
    where cells.logbook_trips is not null
    group by all
    having not bool_or(shares.is_main)
),

split as (
    select part, year, count(*) as visiting_trips from visits
    group by all
),

-- A year counts if its effort is known. For a region's mean, it must be known by region.
years as (
    select fishery, year, count(*) > 1 as has_regions from effort
    semi join members using (fishery, year)
    group by all
    having count(effort.effort) = count(*)
),

yearly as (
    select
        members.part,
        members.fishery,
        members.region,
        members.stratum,
        members.year,
        sum(cells.effort) as effort,
        sum(cells.logbook_trips) + coalesce(min(split.visiting_trips), 0) as logbook_trips,
        sum(cells.effort) filter (cells.logbook_trips is null) as effort_without_trips
    from members
    inner join cells using (cell)
    left join split on members.part = split.part and members.year = split.year
    group by all
),

-- A figure that is given for all regions together stands in place of their sum.
given as (
    select fishery, region, year, '{}' as stratum, effort from effort
    where region = 'combined' and effort_source = 'annual_effort'
),

counted as (
    select
        yearly.*,
        given.effort as given_effort,
        (
            select count(*) from years as known
            where
                known.fishery = yearly.fishery
                and (known.has_regions or yearly.region = 'combined')
        ) as known_years
    from yearly
    inner join years using (fishery, year)
    left join given using (fishery, region, year, stratum)
    where years.has_regions or yearly.region = 'combined'
)

select
    part,
    sum(coalesce(given_effort, effort) / known_years) as fleet_effort,
    sum(if(given_effort is null, coalesce(logbook_trips, 0), 0)) / min(known_years)
        as logbook_trips,
    sum(coalesce(given_effort, effort_without_trips, 0)) / min(known_years) as effort_without_trips
from counted
group by all
