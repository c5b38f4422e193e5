{{ config(materialized='ephemeral', tags=['needs_versions']) }}

-- A name ends in 0 for the frozen value, and in 1 for today's.

with frozen as (
    select *, true as has_row from {{ ref('stg_version_deaths') }}
),

today as (
    select versions.version, deaths.*, true as has_row
    from ({{ death_factors(ref('catch_scenarios'), ref('fishing_effort')) }}) as deaths
    cross join {{ ref('stg_versions') }} as versions
    where versions.fault is null
),

paired as (
    select
        version,
        species,
        region,
        fishery,
        basis,
        year,
        {% for side in ['frozen', 'today'] %}
            {{ side }}.has_row is true as has_row_{{ loop.index0 }},
            {{ side }}.catch_unit as catch_unit_{{ loop.index0 }},
            if({{ side }}.has_row, {{ side }}.total_dead, 0) as total_{{ loop.index0 }},
            {{ side }}.effort as effort_{{ loop.index0 }},
            {{ side }}.dead_discards as dead_{{ loop.index0 }},
            {{ side }}.live_discards as live_{{ loop.index0 }},
            coalesce(
                {{ side }}.post_release_deaths / nullif({{ side }}.live_discards, 0),
                {{ side }}.mortality_rate
            ) as given_mortality_{{ loop.index0 }},
        {% endfor %}
        frozen.effort_unit = today.effort_unit as has_one_effort_unit
    from frozen
    full join today using (version, species, region, fishery, basis, year)
)

-- A side with no mortality rate, because nothing was released, has the other's.
select
    * exclude (given_mortality_0, given_mortality_1, has_one_effort_unit),
    coalesce(given_mortality_0, given_mortality_1, 0) as mortality_0,
    coalesce(given_mortality_1, given_mortality_0, 0) as mortality_1,
    case
        when not (has_row_0 and has_row_1) or basis not in ('estimated', 'observed') then 'none'
        when has_one_effort_unit and {{ has_rates(0) }} and {{ has_rates(1) }} then 'all'
        else 'mortality'
    end as known_causes
from paired
