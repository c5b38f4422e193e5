{# The fishing year of a date, beside the two settings that this names. Without one it is `year`. #}
{% macro fishing_year(date, year) -%}
    coalesce(
        year({{ date }}) - (month({{ date }}) < year_starts)::integer + years_to_its_name, {{ year }}
    )::integer
{%- endmacro %}
