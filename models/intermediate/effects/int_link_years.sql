{{ config(materialized='ephemeral', tags=['needs_observer_effects']) }}

with trips as (
    select distinct trip_id, fishery from {{ ref('int_observer_sets') }}
    where program = 'commercial' and fishery is not null
),

counts as (
    select
        fishery,
        year,
        count(*) as trips,
        count(matched_by) as linked,
        -- The others that have no link are in the logbook, but fit no one trip of it.
        count(*) filter (reason in ('not_in_logbook', 'no_vessel_or_date')) as absent,
        count(*) filter (reason = 'no_vessel_or_date') as unsought
    from {{ ref('observed_trips') }}
    inner join trips using (trip_id)
    group by all
),

logbook as (
    select distinct fishery, year from {{ ref('int_trip_groups') }}
    where exclusion_reason is null
)

select
    counts.*,
    logbook.year is not null as has_logbook,
    -- A year in which some link goes with the fishery's other such years, if most of theirs do.
    linked = 0 or (
        2 * linked <= trips
        and sum(if(linked > 0, 2 * linked - trips, 0)) over (partition by fishery) <= 0
    ) as few_link
from counts
left join logbook using (fishery, year)
