{# A group's years, in a few words. #}
{% macro some_years() -%}
    if(
        count(distinct year) = 1,
        min(year)::varchar,
        format('{} years from {} to {}', count(distinct year), min(year), max(year))
    )
{%- endmacro %}
