{{ config(materialized='view') }}

with discards as (
    select * from {{ ref('int_scenario_discards') }}
),

with_rate as (
    select
        discards.*,
        case discards.scenario
            when 'low' then mortality.rate_low
            when 'base' then mortality.rate
            when 'high' then mortality.rate_high
        end as mortality_rate
    from discards
    left join {{ ref('int_mortality_rates') }} as mortality
        using (species, fishery, region, year, basis)
),

-- There is no default mortality, but where nothing was released no rate is needed.
with_deaths as (
    select
        *,
        case when live_discards = 0 then 0 else live_discards * mortality_rate end
            as post_release_deaths
    from with_rate
)

select
    scenario,
    species,
    region,
    fishery,
    basis,
    year,
    dead_discards,
    live_discards,
    mortality_rate,
    post_release_deaths,
    dead_discards + post_release_deaths as total_dead,
    units.catch_unit
from with_deaths
left join {{ ref('stg_catch_units') }} as units using (species)
