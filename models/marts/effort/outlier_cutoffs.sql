with trips as (
    select fishery, sets, hooks_per_set, own_effort, count(*) as trip_count
    from {{ ref('int_screened_trips') }}
    where exclusion_reason is null
    group by all
),

fisheries as (
    select * from {{ ref('stg_fisheries') }}
),

-- This is quantile_cont, written out because that function takes only a constant percentile.
frequencies as (
    select fishery, measure, value, sum(trip_count) as trips
    from (
        select
            fishery,
            unnest(['sets', 'hooks_per_set', 'effort']) as measure,
            unnest([if(own_effort is null, sets, null), hooks_per_set, own_effort]) as value,
            trip_count
        from trips
    ) as measures
    where value is not null
    group by all
),

ranked as (
    select
        frequencies.*,
        sum(frequencies.trips) over (measured order by frequencies.value) - 1 as last_rank,
        (sum(frequencies.trips) over measured - 1) * fisheries.outlier_percentile / 100 as position
    from frequencies
    inner join fisheries using (fishery)
    window measured as (partition by frequencies.fishery, frequencies.measure)
),

percentiles as (
    select
        fishery,
        measure,
        min(value) filter (last_rank >= floor(position)) as below,
        min(value) filter (last_rank >= ceil(position)) as above,
        below + (position - floor(position)) * (above - below) as cutoff
    from ranked
    group by fishery, measure, position
)

select
    fishery,
    coalesce(min(fisheries.max_sets), min(cutoff) filter (measure = 'sets')) as max_sets,
    coalesce(min(fisheries.max_hooks_per_set), min(cutoff) filter (measure = 'hooks_per_set'))
        as max_hooks_per_set,
    min(cutoff) filter (measure = 'effort') as max_effort
from fisheries
inner join percentiles using (fishery)
group by fishery
