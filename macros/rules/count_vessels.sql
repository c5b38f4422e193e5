{# The vessels behind a figure. If any row's vessel is unknown, so is their number. #}
{% macro count_vessels(vessel_id='vessel_id') -%}
    case when count({{ vessel_id }}) = count(*) then count(distinct {{ vessel_id }}) end
{%- endmacro %}
