with sets as not materialized (
    select * from {{ ref('int_observer_sets') }}
),

catch as not materialized (
    select * from {{ ref('stg_observer_catch') }}
),

shared_trips as (
    select trip_id from sets
    group by trip_id
    having {{ vessel_key('min(vessel_id)') }} <> {{ vessel_key('max(vessel_id)') }}
),

trips_with_catch as (
    select distinct trip_id from catch
),

trips as (
    select min(year) as year, trip_id in (select * from trips_with_catch) is not true as is_empty
    from sets
    where sampled_share > 0
    group by trip_id
),

-- Where observers record what is kept, a trip with no row at all is rare.
years as (
    select
        year,
        count(*) as all_trips,
        count(*) filter (is_empty) as empty_trips,
        (sum(empty_trips) over () - empty_trips) / nullif(sum(all_trips) over () - all_trips, 0)
            as share_elsewhere,
        count(*) over () as all_years
    from trips
    group by year
),

twins as (
    select distinct trip_id from sets
    where trip_id in (select long.trip_id[:-3] from sets as long where long.trip_id like '%.0')
),

longitudes as (
    select
        count(*) filter (longitude > 0) as east,
        count(*) filter (longitude < 0) as west,
        min((file, line, longitude)) filter (longitude > 0) as first_east
    from {{ ref('stg_observer_sets') }}
    inner join {{ ref('stg_feed_files') }} using (file_number)
    where fault is null
)

select
    'sets_left_out' as check_name,
    count(distinct sets.set_key) as rows_affected,
    format(
        '{} ({} sets, with {} discards)',
        sets.exclusion_reason, sets.program,
        case
            when count(distinct catch_unit) > 1 then count(catch.line) || ' rows of'
            else
                format('{:.10g}', coalesce(sum(catch.animals), 0))
                || if(min(catch_unit) <> 'animals', ' ' || min(catch_unit) || ' of', '')
        end
    ) as detail
from sets
left join catch
    on
        sets.trip_id = catch.trip_id and sets.set_number = catch.set_number
        and catch.fault is null and catch.fate is not null
left join {{ ref('stg_catch_units') }} as units on catch.species = units.species
-- A set that was not sampled should have no discards.
where sets.exclusion_reason <> 'not_sampled' or (sets.sampled_share = 0 and catch.animals > 0)
group by sets.exclusion_reason, sets.program
union all
select 'catch_of_unknown_set', 1, format('{}, line {}', files.file, catch.line)
from {{ ref('int_rejected_catch') }} as catch
anti join {{ ref('stg_observer_sets') }} using (trip_id, set_number)
inner join {{ ref('stg_feed_files') }} as files using (file_number)
union all
-- Where only a rare species is recorded, an empty year is likely. This allows for one series in 20.
select 'years_without_catch_rows', count(*), year::varchar
from sets
inner join years using (year)
where
    sampled_share > 0
    and (coalesce(share_elsewhere, 1) = 1 or share_elsewhere ^ all_trips < 0.05 / all_years)
group by year
having bool_or(trip_id in (select * from trips_with_catch)) is not true
union all
select
    'trips_without_catch_rows',
    empty_trips,
    format(
        '{} of the {} trips of {}, against {:.0f}% in other years',
        empty_trips, all_trips, year, 100 * share_elsewhere
    )
from years
where
    empty_trips between greatest(3, 0.15 * all_trips) and all_trips - 1
    and share_elsewhere <= 0.02
    and exists (
        select 1 from {{ ref('stg_codes') }} as codes
        where codes.kind = 'disposition' and codes.name = 'kept'
    )
union all
select
    'trips_with_several_landings',
    count(*),
    format('{} observed trips have several vessels, such as trip {}', count(*), min(trip_id))
from shared_trips
union all
select 'trips_written_two_ways', 1, format('{0} and {0}.0 in observer_sets', trip_id) from twins
union all
select
    'longitudes_of_both_signs',
    east,
    format(
        '{}, line {}: longitude {} could be east or west: {} sets are positive and {} negative. ',
        first_east[1], first_east[2], first_east[3], east, west
    ) || 'Set `feeds: {observer_sets: {longitude: signed}}` in bycatch.yml if positive is east, '
    || 'or `longitude: west` if all are west.'
from longitudes
cross join {{ settings('longitude') }} as settings
where west > 0 and settings.longitude is null
