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
        min(pooling) filter (pooling <> 'stratified' and not is_own_year) as pooling
    from {{ ref('int_cell_pools') }}
    group by all
),

visits as (
    select cell, trip_key, count(*) as n, count(*) filter (effort = 0) as sets_without_effort
    from {{ ref('int_cell_sets') }}
    group by all
),

counts as (
    select
        members.pool,
        count(distinct visits.trip_key) as trips,
        sum(visits.n)::bigint as n,
        sum(visits.sets_without_effort)::bigint as sets_without_effort
    from visits
    inner join members using (cell)
    group by all
),

efforts as (
    select members.pool, sum(cells.observed_effort) as observed_effort
    from members
    inner join {{ ref('int_cells') }} as cells using (cell)
    group by all
)

select
    *,
    -- The same region over all years, which says how much a trip catches when it catches any.
    max(pool) filter (pooling = 'pooled') over (partition by fishery, region) as widest_pool
from names
inner join counts using (pool)
inner join efforts using (pool)
