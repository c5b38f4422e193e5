-- The share of a figure's live discards that dies at each rate. Without conditions it has one rate.

with animals as (
    select
        *,
        live * animals
        / sum(animals) over (partition by species, fishery, region, year, basis, pool) as raised
    from {{ ref('int_live_animals') }}
),

by_rate as (
    select species, fishery, region, year, basis, rate, rate_low, rate_high, sum(raised) as raised
    from animals
    group by all
)

select
    * exclude (raised),
    raised / sum(raised) over (partition by species, fishery, region, year, basis) as share
from by_rate
union all
select species, fishery, region, year, basis, rate, rate_low, rate_high, 1
from {{ ref('int_scenario_discards') }}
inner join {{ ref('int_yearly_mortality') }} using (species, fishery, year)
anti join by_rate using (species, fishery, region, year, basis)
where scenario = 'base' and condition = ''
