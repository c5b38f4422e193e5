{# The totals that a fishery is part of: its own, whose name must not be `all`, and that of all. #}
{% macro totals_of(fishery) -%}
    [if({{ fishery }} = 'all', 'all (as reported)', {{ fishery }}), 'all']
{%- endmacro %}
