{# What observed trips are compared on by default. Each is a column of int_compared_trips. #}
{% macro built_in_metrics() -%}
    days landed species top_share areas effort
{%- endmacro %}
