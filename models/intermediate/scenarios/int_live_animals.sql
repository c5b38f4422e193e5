-- Only where mortality depends on condition. Each figure's live animals, with its year's rates.

with rates as (
    select * from {{ ref('int_yearly_mortality') }}
),

by_condition as (
    select * from rates
    where condition <> ''
),

others as (
    select * from rates
    where condition = ''
),

figures as (
    select species, fishery, region, year, basis from {{ ref('int_scenario_discards') }}
    semi join by_condition using (species, fishery, year)
    where scenario = 'base'
),

animals as (
    select * from {{ ref('int_released_catch') }}
    where animals > 0
),

pooled as (
    select
        species,
        pool,
        if(pools.is_by_trip, sets.trip_key, sets.unit_key) as unit_key,
        condition,
        sum(sets.weight * animals.animals) as animals
    from animals
    inner join {{ ref('int_cell_sets') }} as sets using (set_key)
    inner join {{ ref('int_pool_cells') }} using (cell)
    inner join {{ ref('int_pools') }} as pools using (pool)
    group by all
),

-- A figure whose own pools have no animal with a rate takes those of the whole fishery.
sources as (
    select figures.*, 1 as choice, pool, sum(live) as live, sum(error_live) as error_live
    from figures
    inner join {{ ref('int_live_pools') }} using (species, fishery, region, year)
    where basis = 'estimated' and live > 0
    group by all
    union all
    select figures.*, 2, pools.pool, 1, 1
    from figures
    inner join {{ ref('int_pools') }} as pools using (fishery)
    where pools.pooling = 'pooled' and pools.region = 'combined'
),

candidates as (
    select * from sources
    inner join pooled using (species, pool)
    union all by name
    select figures.*, 1 as choice, 1 as live, 0 as error_live, condition, sum(animals) as animals
    from figures
    inner join animals using (species, fishery, year)
    where
        (basis, program) = ('observed', 'research')
        and figures.region in (animals.region, 'combined')
    group by all
)

select
    candidates.* exclude (condition, choice),
    coalesce(own.rate, other.rate) as rate,
    coalesce(own.rate_low, other.rate_low) as rate_low,
    coalesce(own.rate_high, other.rate_high) as rate_high
from candidates
left join rates as own using (species, fishery, year, condition)
left join others as other using (species, fishery, year)
where coalesce(own.rate, other.rate) is not null
qualify choice = min(choice) over (partition by species, fishery, region, year, basis)
