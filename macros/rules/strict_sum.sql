{# A total with an unknown part is unknown. Plain sum() would pass over the NULL. #}
{% macro strict_sum(value) -%}
    case when count({{ value }}) = count(*) then sum({{ value }}) end
{%- endmacro %}
