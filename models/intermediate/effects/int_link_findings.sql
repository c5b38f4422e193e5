{{ config(tags=['needs_observer_effects']) }}

with years as (
    select * from {{ ref('int_link_years') }}
),

fisheries as (
    select
        fishery,
        sum(trips) as all_trips,
        sum(linked) as all_linked,
        bool_or(has_logbook) as has_any_logbook,
        bool_or(has_logbook and not few_link) as is_ever_linked
    from years
    group by fishery
),

-- A logbook that gives no effort can lack any trip. A year in which none of several links says
-- nothing of the logbook.
searched_years as (
    select * from years
    where has_logbook and (linked > 0 or (trips < 3 and unsought = 0)) and (fishery, year) in (
        select (fishery, year) from {{ ref('fishing_effort') }}
        where effort_source = 'logbook'
    )
),

gaps as (
    select
        fishery,
        {{ some_years() }} as period,
        sum(trips) as trips,
        sum(absent) as absent,
        sum(unsought) as unsought
    from searched_years
    group by fishery
    having 2 * sum(linked) > sum(trips) and 10 * sum(absent) > sum(trips)
),

-- A long series can hide one year's gap. That must be over a tenth by three standard errors.
all_gaps as (
    select * from gaps
    union all
    select fishery, year::varchar, trips, absent, unsought from searched_years
    anti join gaps using (fishery)
    where not few_link and absent >= 5 and absent > 0.1 * trips + 3 * sqrt(0.09 * trips)
),

-- Under this preset nobody asked for the tests, so feeds that cannot link are no fault.
settings as (
    select preset = 'general' and metrics is null as is_unasked
    from {{ settings('preset', 'metrics') }}
)

select
    'trips_not_in_logbook' as check_name,
    absent as rows_affected,
    format(
        '{} in {}: {:,} of {:,} observed trips are not found, so the logbook may lack {:.0f}% of '
        || 'the fleet{}',
        fishery, period, absent::bigint, trips::bigint, 100 * absent / trips,
        if(
            unsought = 0,
            '',
            format(', though a missing vessel or date may hide {:,} of them', unsought::bigint)
        )
    ) as detail,
    false as is_minor
from all_gaps
union all
select
    'observed_trips_not_linked',
    sum(trips - linked),
    format(
        '{} in {}: the tests for observer effects could not be run, since {:,} of {:,} observed '
        || 'trips link to the logbook',
        fishery, {{ some_years() }}, sum(linked)::bigint, sum(trips)::bigint
    ),
    (is_unasked and all_linked < 5) or (is_ever_linked and sum(trips) < 5)
from years
inner join fisheries using (fishery)
cross join settings
where has_logbook and few_link
group by fishery, is_unasked, all_linked, is_ever_linked
union all
select
    'observed_trips_not_linked',
    sum(trips - linked - absent),
    format(
        '{}: {:,} of {:,} observed trips seem to be in the logbook but fit no one trip, and so '
        || 'count as unobserved',
        fishery, sum(trips - linked - absent)::bigint, sum(trips)::bigint
    ),
    true
from years
where has_logbook and not few_link
group by fishery
having 10 * sum(trips - linked - absent) > sum(trips)
union all
select
    'observer_effects_untested',
    all_trips,
    format('{}: the logbook has no kept trip in an observed year', fishery),
    true
from fisheries
where not has_any_logbook
