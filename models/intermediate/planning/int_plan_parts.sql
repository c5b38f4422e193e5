with members as (
    select * from {{ ref('int_plan_cells') }}
),

names as (
    select part, fishery, region, stratum, bool_or(is_allocated) as is_allocated from members
    group by all
),

spans as (
    select fishery, min(year) as first_year, max(year) as last_year, count(distinct year) as years
    from members
    group by all
),

observed as (
    select
        part,
        count(*) as trips,
        nullif(avg(effort), 0) as trip_effort,
        sum(effort * effort) as effort_squares
    from {{ ref('int_plan_trips') }}
    group by all
),

parts as (
    select
        names.*,
        spans.* exclude (fishery),
        coalesce(observed.trips, 0) as observed_trips,
        observed.trip_effort,
        observed.effort_squares
    from names
    inner join spans using (fishery)
    left join observed using (part)
),

-- A stratum with too few trips of its own is taken to be like its region, or else its fishery.
lenders as (
    select parts.part, wider.part as lender, wider.trip_effort
    from parts
    cross join
        unnest([[parts.region, parts.stratum], [parts.region, '{}'], ['combined', '{}']])
        with ordinality as steps (name, step)
    inner join parts as wider
        on parts.fishery = wider.fishery and steps.name = [wider.region, wider.stratum]
    cross join {{ ref('stg_settings') }} as settings
    where
        (wider.observed_trips >= greatest(settings.min_trips, 2) and wider.trip_effort > 0)
        or steps.step = 3
    qualify row_number() over (partition by parts.part order by steps.step) = 1
)

select
    parts.*,
    lenders.lender,
    parts.observed_trips / parts.years as trips_now,
    fleet.fleet_effort,
    fleet.logbook_trips + if(
        fleet.effort_without_trips = 0,
        0,
        fleet.effort_without_trips / coalesce(parts.trip_effort, lenders.trip_effort)
    ) as fleet_trips,
    -- Two trips give a variance. With a ladder, a cell needs min_trips to be given its own rate.
    if(len(settings.ladder) > 0, greatest(settings.min_trips, 2), 2) as least_trips
from parts
cross join {{ ref('stg_settings') }} as settings
inner join lenders using (part)
left join {{ ref('int_plan_fleet') }} as fleet using (part)
