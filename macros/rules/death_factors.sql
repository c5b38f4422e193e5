{# Each part of the base scenario beside the effort behind it, as a frozen version keeps them. #}
{% macro death_factors(scenarios, effort) -%}
select
    parts.species,
    parts.region,
    parts.fishery,
    parts.basis,
    parts.year,
    fleet.effort,
    parts.dead_discards,
    parts.live_discards,
    parts.mortality_rate,
    parts.post_release_deaths,
    parts.total_dead,
    fleet.effort_unit,
    coalesce(parts.catch_unit, 'animals') as catch_unit
from {{ scenarios }} as parts
left join {{ effort }} as fleet
    on
        (parts.fishery, parts.region, parts.year) = (fleet.fishery, fleet.region, fleet.year)
        and parts.basis = 'estimated'
where parts.scenario = 'base'
{%- endmacro %}
