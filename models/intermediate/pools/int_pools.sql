with members as (
    select * from {{ ref('int_pool_cells') }}
),

names as (
    select
        pool,
        fishery,
        region,
        stratum,
        first_year,
        last_year,
        min(pooling) filter (rung is null and not is_own_year) as pooling
    from {{ ref('int_cell_pools') }}
    group by all
),

visits as (
    select
        cell,
        trip_key,
        unit_key,
        count(*) as n,
        count(*) filter (effort = 0) as sets_without_effort
    from {{ ref('int_cell_sets') }}
    group by all
),

counts as (
    select
        members.pool,
        count(distinct visits.trip_key) as trips,
        -- A pool with one vessel falls back to trips.
        min(visits.unit_key) = max(visits.unit_key) and trips > 1 as is_by_trip,
        if(is_by_trip, trips, count(distinct visits.unit_key)) as units,
        sum(visits.n)::bigint as n,
        sum(visits.sets_without_effort)::bigint as sets_without_effort
    from visits
    inner join members using (cell)
    group by all
),

efforts as (
    select
        members.pool,
        sum(cells.observed_effort) as observed_effort,
        sum(cells.watched_effort) as watched_effort
    from members
    inner join {{ ref('int_cells') }} as cells using (cell)
    group by all
)

select
    *,
    -- The same region over all years, which says how much a trip catches when it catches any.
    max(pool) filter (pooling = 'pooled') over (partition by fishery, region) as widest_pool,
    -- A series is the pools that differ only in their years.
    min(pool) over (partition by fishery, region, stratum) as series,
    case when first_year = last_year then first_year end as only_year
from names
inner join counts using (pool)
inner join efforts using (pool)
