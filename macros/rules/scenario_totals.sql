{# One scenario of `scenarios`, summed over fisheries and bases. #}
{% macro scenario_totals(scenarios, scenario) -%}
select
    species,
    region,
    year,
    {{ strict_sum('dead_discards') }} as dead_discards,
    {{ strict_sum('live_discards') }} as live_discards,
    {{ strict_sum('post_release_deaths') }} as post_release_deaths,
    {{ strict_sum('total_dead') }} as total_dead,
    catch_unit
from {{ scenarios }}
where scenario = '{{ scenario }}'
group by species, region, year, catch_unit
order by species, region, year
{%- endmacro %}
