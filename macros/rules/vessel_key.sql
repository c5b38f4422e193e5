{# What the checks take for one vessel: case, and a spreadsheet's .0, do not count. #}
{% macro vessel_key(vessel_id) -%}
    regexp_replace(lower({{ vessel_id }}), '\.0+$', '')
{%- endmacro %}
