with members as (
    select * from {{ ref('int_pool_cells') }}
),

trips as (
    select members.pool, count(distinct visits.trip_key) as trips
    from (select distinct cell, trip_key from {{ ref('int_cell_sets') }}) as visits
    inner join members using (cell)
    group by all
)

select
    members.* exclude (cell),
    trips.trips,
    sum(cells.n)::bigint as n,
    sum(cells.observed_effort) as observed_effort
from members
inner join {{ ref('int_cells') }} as cells using (cell)
inner join trips using (pool)
group by all
