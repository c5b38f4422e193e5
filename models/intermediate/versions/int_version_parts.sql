{{ config(materialized='ephemeral', tags=['needs_versions']) }}

-- Deaths are effort × (dead rate + live rate × mortality). A name ends in 0 for the frozen value,
-- and in 1 for today's.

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
),

-- A factor that one side lacks, such as the rate where there was no effort, has not changed.
factors as (
    select
        *,
        {% for one, other in [(0, 1), (1, 0)] %}
            coalesce(given_mortality_{{ one }}, given_mortality_{{ other }}, 0)
                as mortality_{{ one }},
            {% for fate in ['dead', 'live'] %}
                coalesce(
                    {{ fate }}_{{ one }} / nullif(effort_{{ one }}, 0),
                    {{ fate }}_{{ other }} / nullif(effort_{{ other }}, 0),
                    0
                ) as {{ fate }}_rate_{{ one }},
            {% endfor %}
        {% endfor %}
        case
            when not (has_row_0 and has_row_1) or basis not in ('estimated', 'observed') then 'none'
            when
                has_one_effort_unit
                and (effort_0 > 0 or effort_0 + dead_0 + live_0 = 0)
                and (effort_1 > 0 or effort_1 + dead_1 + live_1 = 0)
                then 'all'
            else 'mortality'
        end as known_causes
    from paired
)

select
    version,
    species,
    region,
    fishery,
    basis,
    year,
    has_row_0,
    has_row_1,
    catch_unit_0,
    catch_unit_1,
    total_0,
    total_1,
    if(
        known_causes = 'all',
        (effort_1 - effort_0)
        * ((dead_rate_0 + dead_rate_1) / 2 + {{ mean_product('live_rate', 'mortality') }}),
        0
    ) as from_effort,
    if(
        known_causes = 'all',
        (dead_rate_1 - dead_rate_0) * (effort_0 + effort_1) / 2
        + (live_rate_1 - live_rate_0) * {{ mean_product('effort', 'mortality') }},
        0
    ) as from_rate,
    case known_causes
        when 'all' then (mortality_1 - mortality_0) * {{ mean_product('effort', 'live_rate') }}
        when 'mortality' then (mortality_1 - mortality_0) * (live_0 + live_1) / 2
        else 0
    end as from_mortality,
    case known_causes
        when 'all' then 0
        when 'mortality' then dead_1 - dead_0 + (live_1 - live_0) * (mortality_0 + mortality_1) / 2
        else total_1 - total_0
    end as from_other
from factors
