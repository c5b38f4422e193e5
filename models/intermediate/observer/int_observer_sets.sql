with sets as (
    select * from {{ ref('stg_observer_sets') }}
    where fault is null and not is_copy
),

named_sets as (
    select trip_id, set_number from {{ ref('stg_observer_sets') }}
),

rejected_catch as (
    select distinct trip_id, set_number from {{ ref('stg_observer_catch') }}
    where fault is not null
),

-- An unreadable catch row that names none of its trip's sets could belong to any of them.
doubtful_trips as (
    select distinct trip_id from rejected_catch
    anti join named_sets using (trip_id, set_number)
)

select
    (sets.file_number::bigint << 40) + sets.line as set_key,
    sets.trip_id,
    sets.set_number,
    sets.vessel_id,
    sets.set_date,
    year(sets.set_date)::integer as year,
    sets.fishery,
    sets.program,
    sets.region,
    sets.effort,
    case
        -- Left out whole: with a row missing, the set would pass for a smaller catch or a zero.
        when rejected_catch.trip_id is not null or doubtful_trips.trip_id is not null
            then 'rejected_catch'
        when sets.fishery is null then 'other_gear'
        when sets.region is null then 'unknown_area'
    end as exclusion_reason
from sets
left join rejected_catch
    on sets.trip_id = rejected_catch.trip_id and sets.set_number = rejected_catch.set_number
left join doubtful_trips on sets.trip_id = doubtful_trips.trip_id
