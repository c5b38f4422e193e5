-- Catch of set 01 is catch of set 1, and the other way round, unless the trip has both.

with sets as (
    select trip_id, set_number from {{ source('raw', 'observer_sets') }}
),

padded as (
    select distinct {{ bare_number('set_number') }} as set_number from sets
    where starts_with(set_number, '0')
),

catch as not materialized (
    select trip_id, set_number from {{ source('raw', 'observer_catch') }}
    union all
    select trip_id, set_number from {{ source('raw', 'observer_lengths') }}
),

-- Most feeds have none, and then their trips are not read.
doubtful as (
    select set_number from padded
    union
    select set_number from catch
    where starts_with(set_number, '0')
),

unmatched as (
    select distinct trip_id, set_number
    from catch
    semi join doubtful using (set_number)
    anti join sets using (trip_id, set_number)
)

select unmatched.trip_id, unmatched.set_number as written, min(sets.set_number) as set_number
from unmatched
inner join sets
    on
        unmatched.trip_id = sets.trip_id
        and {{ bare_number('unmatched.set_number') }} = {{ bare_number('sets.set_number') }}
group by all
having count(distinct sets.set_number) = 1
