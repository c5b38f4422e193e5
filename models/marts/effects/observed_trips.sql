{{ config(tags=['needs_observer_effects']) }}

with observed as (
    select
        trip_id,
        min(vessel_id) as vessel_id,
        min(fishery) as fishery,
        list(distinct {{ vessel_key('vessel_id') }}) filter (vessel_id is not null) as vessels,
        min(year) as first_year,
        max(year) as year,
        min(set_date) as first_date,
        max(set_date) as last_date,
        min(logbook_trip_id) as given_id,
        count(distinct logbook_trip_id) as given_ids
    from {{ ref('int_observer_sets') }}
    where (select has_observer_effects from {{ settings('has_observer_effects') }})
    group by trip_id
),

reports as not materialized (
    select * from {{ ref('int_trip_reports') }}
),

by_given_id as (
    select observed.trip_id, observed.given_id as logbook_trip_id from observed
    semi join reports on observed.given_id = reports.trip_id
    where observed.given_ids = 1
),

-- Two programmes can give one number to different trips.
by_same_id as (
    select trip_id, trip_id as logbook_trip_id
    from observed
    inner join reports using (trip_id)
    where observed.given_ids = 0
    group by trip_id
    having
        bool_or(list_contains(vessels, {{ vessel_key('reports.vessel_id') }})) is not false
        and bool_or(
            reports.year between first_year and observed.year
            -- A trip that fished in one year may land in the next.
            or (land_date - last_date between 0 and greatest(days_away, 31)) is true
        ) is not false
),

sought as (
    select trip_id, vessels[1] as vessel, first_year, year, first_date, last_date
    from observed
    anti join by_same_id using (trip_id)
    where given_ids = 0 and len(vessels) = 1 and first_date is not null
),

spellings as (
    select distinct vessel_id, year from reports
),

places as (
    select sought.* exclude (year), sought.year as last_year, spellings.vessel_id, spellings.year
    from sought
    inner join spellings
        on
            sought.vessel = {{ vessel_key('spellings.vessel_id') }}
            and spellings.year between sought.first_year and sought.year + 1
),

-- A trip's rows may each have a date of their own, as in a logbook of hauls.
logbook as (
    select
        trip_id,
        vessel_id,
        max(year) as year,
        bool_and(has_date) as has_dates,
        min(coalesce(depart_date, land_date - try_cast(ceil(days_away) as smallint) + 1))
            as departure,
        -- Half a day away can begin on the evening before.
        bool_or(depart_date is null and days_away % 1 > 0) is true as may_leave_earlier,
        min(land_date) as first_landing,
        max(land_date) as landing
    from {{ ref('stg_logbook') }}
    semi join places using (vessel_id)
    where trip_id is not null
    group by trip_id, vessel_id
),

-- The vessel's trips that could have been at sea for any of the sets.
candidates as (
    select
        places.trip_id,
        logbook.trip_id as logbook_trip_id,
        least(departure, first_landing) as first_day,
        has_dates and first_day <= first_date and landing >= last_date as holds_sets,
        has_dates and first_day - may_leave_earlier::integer <= last_date as overlaps_sets
    from logbook
    inner join places using (vessel_id, year)
    where
        (
            has_dates
            and landing >= first_date
            and coalesce(departure - may_leave_earlier::integer, first_landing - 31) <= last_date
        )
        or (not has_dates and year <= last_year)
),

by_dates as (
    select
        trip_id,
        count(distinct logbook_trip_id) filter (holds_sets) as trips_holding,
        if(trips_holding = 1, min(logbook_trip_id) filter (holds_sets), null) as logbook_trip_id,
        bool_or(overlaps_sets) as is_overlapped
    from candidates
    group by trip_id
),

-- In such a year, a trip that is not found may well be there.
nameless_years as (
    select codes.name as fishery, reports.year
    from reports
    inner join {{ ref('stg_codes') }} as codes
        on codes.kind = 'fishery' and reports.gear = codes.code
    group by all
    having count(reports.vessel_id) < 0.95 * count(*)
),

links as (
    select *, 'logbook_trip_id' as matched_by from by_given_id
    union all
    select *, 'trip_id' from by_same_id
    union all
    select trip_id, logbook_trip_id, 'vessel_and_date' from by_dates
    where trips_holding = 1
)

select
    trip_id,
    links.logbook_trip_id,
    links.matched_by,
    case
        when links.matched_by is not null then null
        when observed.given_ids > 1 or by_dates.trips_holding > 1 then 'several_trips'
        when observed.given_ids = 1 then 'not_in_logbook'
        when by_dates.is_overlapped then 'dates_disagree'
        when
            sought.trip_id is null or by_dates.trips_holding = 0 or nameless_years.year is not null
            then 'no_vessel_or_date'
        else 'not_in_logbook'
    end as reason,
    observed.vessel_id,
    observed.year
from observed
left join links using (trip_id)
left join sought using (trip_id)
left join by_dates using (trip_id)
left join nameless_years
    on observed.fishery = nameless_years.fishery and observed.year = nameless_years.year
order by trip_id
