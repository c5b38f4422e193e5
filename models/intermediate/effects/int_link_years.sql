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
        count(*) filter (matched_by = 'vessel_and_date') as linked_by_date,
        count(*) filter (reason = 'not_in_logbook') as not_found,
        count(*) filter (reason = 'several_trips') as ambiguous
    from {{ ref('observed_trips') }}
    inner join trips using (trip_id)
    group by all
),

logbook as (
    select distinct fishery, year from {{ ref('int_trip_groups') }}
    where exclusion_reason is null
)

select
    fishery,
    year,
    trips,
    linked,
    -- Where trips link by number, one that does not is absent, whatever its vessel and dates.
    if(
        2 * sum(linked_by_date) over of_fishery < sum(linked) over of_fishery,
        trips - linked - ambiguous,
        not_found
    ) as absent,
    logbook.year is not null as has_logbook,
    2 * linked <= trips as few_link
from counts
left join logbook using (fishery, year)
window of_fishery as (partition by fishery)
