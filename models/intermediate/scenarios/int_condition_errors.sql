{{ config(materialized='ephemeral') }}

-- The mix of conditions is sampled too: leaving out a unit shifts its pool's mean mortality.

with by_unit as (
    select
        * exclude (animals, rate, rate_low, rate_high),
        sum(animals) as animals,
        sum(animals * rate) as deaths
    from {{ ref('int_live_animals') }}
    group by all
),

in_pools as (
    select
        *,
        (deaths - animals * sum(deaths) over pool / sum(animals) over pool)
        / nullif(sum(animals) over pool - animals, 0) as shift,
        live / count(*) over pool as part_of_live
    from by_unit
    window pool as (partition by species, fishery, region, year, basis, pool)
),

shifts as (
    select
        species,
        fishery,
        region,
        year,
        basis,
        sum(error_live * shift) as shift,
        sum(part_of_live) as live
    from in_pools
    group by species, fishery, region, year, basis, unit_key
)

select species, fishery, region, year, basis, sum(shift ^ 2) / sum(live) ^ 2 as variance
from shifts
group by all
