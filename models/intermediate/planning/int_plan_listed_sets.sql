{{ config(materialized='ephemeral') }}

-- Whether a fishery's observed trips look as if sets that were not sampled had been left out.

with trips as (
    select
        fishery,
        count(*) as sets,
        max(try_cast(set_number as integer))::bigint - min(try_cast(set_number as integer)) + 1
            as numbers
    from {{ ref('int_observer_sets') }}
    semi join {{ ref('int_plan_cells') }} using (fishery, year)
    where program = 'commercial'
    group by fishery, trip_id
)

select
    fishery,
    case
        when sum(greatest(numbers, sets)) > 1.1 * sum(sets) then 'Set numbers have gaps'
        -- Where sets are not numbered, a row is a whole trip.
        when 2 * count_if(sets = 1) > count(*) and {{ only_set(ref('stg_feed_files')) }} is null
            then 'Most observed trips list one set'
    end as sign_of_unlisted_sets
from trips
group by fishery
