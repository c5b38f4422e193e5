-- A trip's sampled sets stand for all its sets in the same cell, by effort. Any other weight is 1.

with sets as not materialized (
    select * from {{ ref('int_observer_sets') }}
    where program = 'commercial' and coalesce(exclusion_reason = 'not_sampled', true)
),

partly_sampled as (
    select distinct trip_id from sets
    where exclusion_reason = 'not_sampled'
)

select
    fishery,
    region,
    year,
    stratum,
    trip_id,
    sum(effort) / sum(effort) filter (exclusion_reason is null) as weight
from sets
semi join partly_sampled using (trip_id)
inner join {{ ref('int_strata') }} using (by_text, month)
group by all
having sum(effort) filter (exclusion_reason is null) > 0
