{{ config(materialized='view') }}

select
    scenario,
    species,
    region,
    fishery,
    basis,
    year,
    dead_discards,
    live_discards,
    case scenario
        when 'low' then mortality.rate_low
        when 'base' then mortality.rate
        when 'high' then mortality.rate_high
    end as mortality_rate,
    -- There is no default mortality, but where nothing was released no rate is needed.
    case when live_discards = 0 then 0 else live_discards * mortality_rate end
        as post_release_deaths,
    dead_discards + post_release_deaths as total_dead,
    units.catch_unit
from {{ ref('int_scenario_discards') }}
left join {{ ref('int_mortality_rates') }} as mortality
    using (species, fishery, region, year, basis)
left join {{ ref('stg_catch_units') }} as units using (species)
