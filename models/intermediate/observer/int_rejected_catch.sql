with sets as not materialized (
    select * from {{ ref('stg_observer_sets') }}
),

good_sets as (
    select trip_id, set_number from sets
    where fault is null and not is_copy
),

rejected_sets as (
    select distinct trip_id, set_number from sets
    where fault is not null
),

rejected as (
    select catch.* from {{ ref('stg_observer_catch') }} as catch
    left join good_sets using (trip_id, set_number)
    where catch.fault is not null or good_sets.trip_id is null
)

select
    rejected.file_number,
    rejected.line,
    trip_id,
    set_number,
    rejected.fault is not null as is_unreadable,
    coalesce(
        rejected.fault,
        format(
            'set {} of trip {} {}',
            set_number,
            trip_id,
            if(rejected_sets.trip_id is null, 'is not in observer_sets', 'was rejected')
        )
    ) as reason
from rejected
left join rejected_sets using (trip_id, set_number)
