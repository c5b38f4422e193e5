{{ config(materialized='view') }}

with discards as (
    select * from {{ ref('int_scenario_discards') }}
),

mortality as (
    select * from {{ ref('stg_post_release_mortality') }}
    where fault is null and not is_copy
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
    left join mortality using (species, fishery)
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
    (select settings.catch_unit from {{ ref('stg_settings') }} as settings) as catch_unit
from with_deaths
