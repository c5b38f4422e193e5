with fished as (
    select * from {{ ref('int_cell_effort') }}
),

observed as (
    select
        fishery,
        region,
        year,
        stratum,
        count(*) as n,
        sum(sets.effort * coalesce(weight, 1))::double as effort,
        sum(sets.effort * sampled_share)::double as watched_effort
    from {{ ref('int_observer_sets') }} as sets
    inner join {{ ref('int_strata') }} using (by_text, month)
    left join {{ ref('int_trip_weights') }} using (fishery, region, year, stratum, trip_id)
    where program = 'commercial' and exclusion_reason is null
    group by all
),

-- In a year whose effort has no region, the sets of all regions are part of `combined`.
whole as (
    select distinct fishery, region, year from fished
    where region = 'combined'
),

counted as (
    select
        fishery,
        coalesce(whole.region, observed.region) as region,
        year,
        stratum,
        sum(effort) as effort
    from observed
    left join whole using (fishery, year)
    group by all
),

cells as (
    select
        fishery,
        region,
        year,
        stratum,
        coalesce(observed.n, 0) as n,
        coalesce(observed.effort, 0) as observed_effort,
        coalesce(observed.watched_effort, 0) as watched_effort,
        coalesce(counted.effort, 0) as counted_effort,
        if(fished.year is null, 0, fished.effort) as effort,
        fished.year is not null as has_effort
    from fished
    full join counted using (fishery, region, year, stratum)
    full join observed using (fishery, region, year, stratum)
),

-- Where a value is empty, sets and their own effort can be in different cells. Observed effort
-- that its cell cannot supply then comes off the others, in proportion.
balanced as (
    select
        *,
        bool_or(has_effort) over total as in_a_total,
        greatest(effort - counted_effort, 0) as spare,
        sum(greatest(counted_effort - effort, 0)) over total as surplus,
        if(
            bool_or(json_contains(stratum, 'null')) over total and spare > 0,
            counted_effort + surplus * spare / sum(spare) over total,
            counted_effort
        ) as known_effort
    from cells
    window total as (partition by fishery, region, year)
)

select
    (row_number() over (order by fishery, region, year, stratum) - 1)::integer as cell,
    cells.* exclude (spare, surplus, known_effort),
    {{ unobserved('cells.effort', 'cells.known_effort') }} as unobserved_effort,
    {{ expansion('cells.effort', 'cells.known_effort', 'settings.expand') }},
    -- What was counted belongs to the total, even in a cell that the logbook lacks.
    has_effort or (in_a_total and settings.expand = 'unobserved') as is_estimated
from balanced as cells
cross join {{ settings('expand') }} as settings
