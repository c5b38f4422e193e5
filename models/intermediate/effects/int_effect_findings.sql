{{ config(tags=['needs_observer_effects']) }}

-- Only the rows for all years warn, since some year of a long series would alarm by chance.

with effects as (
    select * from {{ ref('observer_effects') }}
    where year is null
),

fisheries as (
    select
        fishery,
        max(trips) as trips,
        max(observed_trips) as observed,
        max(within_pairs) as pairs,
        bool_or(testable) as is_tested,
        count(vessel_p) > 0 as keeps_to_vessels,
        bool_or(within_alarm) and pairs >= 5 as has_within_alarm
    from effects
    group by fishery
),

-- The others have a finding of their links. Short trips are the likeliest to fit no one trip.
linked as (
    select
        fishery,
        sum(trips - linked - absent + unsought)::bigint as unplaced,
        if(
            20 * unplaced > sum(trips),
            format('; {:,} observed trips have no link, which alone can cause this', unplaced),
            ''
        ) as caveat
    from {{ ref('int_link_years') }}
    where has_logbook and not few_link
    group by fishery
),

-- The luck of which vessels were drawn is in the intervals only where the vessel is the unit.
alarms (check_name, fishery, rest, metric, percent, z, p, may_be_luck) as (
    select
        'observed_trips_differ',
        fishery,
        'the rest of the fleet',
        metric,
        fleet_percent,
        fleet_z,
        fleet_p,
        bool_and(vessel_alarm is false and sampling_unit is not distinct from 'vessel')
            over (partition by fishery)
    from effects
    left join {{ ref('int_sampling_units') }} using (fishery)
    where fleet_alarm
    union all
    select
        'fishing_changes_when_observed',
        fishery,
        'the same vessels'' other trips',
        metric,
        within_percent,
        within_z,
        within_p,
        false
    from effects
    inner join fisheries using (fishery)
    where within_alarm and has_within_alarm
),

-- A few extreme trips can take the mean one way, while most trips go the other.
sizes as (
    select
        *,
        format('{:.' || (abs(percent) < 9.95)::integer || 'f}%', abs(percent)) as amount,
        if(z > 0, 'higher', 'lower') as direction,
        case
            when percent * z > 0 then format('{} is {} {}', metric, amount, direction)
            when percent is null then format('{} is {}', metric, direction)
            else format('{} is mostly {} (its mean is {:+.1f}%)', metric, direction, percent)
        end as size
    from alarms
)

select
    check_name,
    observed as rows_affected,
    format(
        '{}: observed trips differ from {} (p {}){}: {}{}',
        fishery,
        rest,
        if(min(p) < 0.0001, '< 0.0001', format('= {:.4f}', min(p))),
        if(may_be_luck, ', perhaps by the luck of which vessels were sampled', ''),
        string_agg(size, ', ' order by p, metric),
        coalesce(min(caveat), '')
    ) as detail,
    may_be_luck as is_minor
from sizes
inner join fisheries using (fishery)
left join linked using (fishery)
group by check_name, fishery, observed, rest, may_be_luck
union all
select
    'fishing_changes_when_observed',
    observed,
    format(
        '{}: not tested, since {}{} of the {:,} observed trips can be paired with an unobserved '
        || 'trip of the same vessel',
        fishery,
        if(keeps_to_vessels, 'whole vessels are sampled, and ', ''),
        if(pairs = 0, 'none', format('only {:,}', pairs)),
        observed
    ),
    true
from fisheries
where
    is_tested
    and has_within_alarm is not true
    and pairs < greatest(5, if(keeps_to_vessels, 0.1 * observed, 0))
union all
select
    'observer_effects_untested',
    greatest(observed, 1),
    fishery || if(
        observed = 0,
        ': observed trips link only to trips that are excluded, or of another fishery',
        format(
            ': {:,} observed and {:,} other trips are too few, too alike, or not of the same year '
            || 'and cell, to compare',
            observed, trips - observed
        )
    ),
    true
from fisheries
semi join linked using (fishery)
where not is_tested and observed < trips
union all
select
    'observer_effects_untested',
    1,
    format('{}: no kept trip has a value of this metric, so check its name and its column', metric),
    false
from {{ ref('int_metrics') }}
anti join effects using (metric)
where is_named and exists (select 1 from fisheries)
