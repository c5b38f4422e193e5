{# The fishing year of a date, beside the columns of stg_conventions. Without a date it is `year`. #}
{% macro fishing_year(date, year) -%}
    coalesce(
        year({{ date }}) - (month({{ date }}) < year_starts)::integer + years_to_its_name, {{ year }}
    )::integer
{%- endmacro %}
