-- A trip is sampled in its region and in combined, for its year and for all years. The sets that it
-- brings to one of these are a part. Unless the trip spans regions or years, all four share the
-- same part, so its catch need only be summed once.

with sets as (
    select * from {{ ref('int_observer_sets') }}
    where program = 'commercial' and exclusion_reason is null
),

trips as (
    select
        fishery,
        coalesce(sets.region, 'combined') as region,
        sets.year,
        trip_id,
        if(min(sets.region) = max(sets.region), min(sets.region), null) as only_region,
        if(min(sets.year) = max(sets.year), min(sets.year), null) as only_year,
        sum(effort)::double as effort
    from sets
    group by fishery, trip_id, cube (sets.region, sets.year)
)

select
    *,
    dense_rank() over (order by trip_id, fishery, only_region, only_year)::integer as part
from trips
