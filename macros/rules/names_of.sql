{#
    The name of each code of a kind, from the CTE `codes`. A lookup that is grouped by its key can
    add no rows, so DuckDB skips it where no name is asked for, which halves a pass over a large feed.
#}
{% macro names_of(kind) -%}
    select code, min(name) as name from codes where kind = '{{ kind }}' group by code
{%- endmacro %}
