with sets as not materialized (
    select * from {{ ref('stg_observer_sets') }}
    where fault is null and not is_copy
),

named_sets as (
    select trip_id, set_number from {{ ref('stg_observer_sets') }}
),

rejected_catch as (
    select distinct trip_id, set_number, is_unreadable from {{ ref('int_rejected_catch') }}
),

unplaced_catch as (
    select * from rejected_catch
    anti join named_sets using (trip_id, set_number)
),

-- Catch of set 02 of trip a is probably meant for set 2 of trip A, and an unreadable row that
-- names none of its trip's sets could belong to any of them.
incomplete_sets as (
    select trip_id, set_number from rejected_catch
    union
    select sets.trip_id, sets.set_number
    from sets
    inner join unplaced_catch
        on
            ltrim(lower(sets.trip_id), '0') = ltrim(lower(unplaced_catch.trip_id), '0')
            and ltrim(lower(sets.set_number), '0') = ltrim(lower(unplaced_catch.set_number), '0')
    union
    select sets.trip_id, sets.set_number
    from sets
    inner join unplaced_catch on sets.trip_id = unplaced_catch.trip_id
    where unplaced_catch.is_unreadable
)

select
    (sets.file_number::bigint << 40) + sets.line as set_key,
    sets.trip_id,
    sets.set_number,
    sets.vessel_id,
    sets.set_date,
    sets.year,
    sets.fishery,
    sets.program,
    sets.region,
    sets.effort,
    case
        -- Left out whole: with a row missing, the set would pass for a smaller catch or a zero.
        when incomplete_sets.trip_id is not null then 'rejected_catch'
        when sets.fishery is null then 'other_gear'
        when sets.region is null then 'unknown_area'
        when sets.sampled_share = 0 then 'not_sampled'
    end as exclusion_reason,
    sets.sampled_share,
    sets.logbook_trip_id,
    sets.month,
    sets.by_text
from sets
left join incomplete_sets
    on sets.trip_id = incomplete_sets.trip_id and sets.set_number = incomplete_sets.set_number
