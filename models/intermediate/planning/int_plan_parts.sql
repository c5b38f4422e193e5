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
        stddev_samp(effort) / sqrt(count(*)) as trip_effort_se,
        sum(effort * effort) as effort_squares,
        sum(effort ^ 4) as effort_fourths,
        sum(watched_effort) / nullif(sum(effort), 0) as watched_share,
        count(*) - count(vessel_id) as unnamed_trips,
        bool_or(has_unsampled_sets) as has_unsampled_sets
    from {{ ref('int_plan_trips') }}
    group by all
),

parts as (
    select
        names.*,
        spans.* exclude (fishery),
        coalesce(observed.trips, 0) as observed_trips,
        observed.* exclude (part, trips, watched_share),
        coalesce(observed.watched_share, 1) as watched_share,
        bool_or(observed.has_unsampled_sets) over (partition by fishery) as lists_unsampled_sets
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
    cross join {{ settings('min_trips', 'ladder') }} as settings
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
    (fleet.fleet_effort - fleet.effort_without_trips) / nullif(fleet.logbook_trips, 0)
        as logbook_trip_effort,
    -- Sets that went unsampled, and are not listed, make observed trips look short.
    fisheries.effort_unit not in ('trip', 'trips') as counts_sets,
    counts_sets
    and fleet.effort_without_trips > 0.1 * fleet.fleet_effort
    and not parts.lists_unsampled_sets as rests_on_listed_sets,
    case
        when not counts_sets then null
        when rests_on_listed_sets and sign_of_unlisted_sets is not null
            then
                sign_of_unlisted_sets || ': if only some of a trip''s sets were watched, the '
                || 'fleet''s trips are too many, so list the others with sampled_share 0.'
        when parts.trip_effort + 3 * parts.trip_effort_se < 0.75 * logbook_trip_effort
            then
                'Observed trips have far less effort than the logbook''s: if only some of their '
                || 'sets were watched, list the others with sampled_share 0.'
    end as fleet_note,
    -- Two trips give a variance. With a ladder, a cell needs min_trips to be given its own rate.
    if(len(settings.ladder) > 0, greatest(settings.min_trips, 2), 2) as least_trips
from parts
cross join {{ settings('min_trips', 'ladder') }} as settings
inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
inner join lenders using (part)
left join {{ ref('int_plan_listed_sets') }} using (fishery)
left join {{ ref('int_plan_fleet') }} as fleet using (part)
