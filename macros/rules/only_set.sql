{# Where no observer file numbers its sets, a trip is one set, and this is its number. #}
{% macro only_set(files) -%}
    (
        select case when not bool_or(json_contains(columns_found, '"set_number"')) then '1' end
        from {{ files }}
        where feed in ('observer_sets', 'observer_catch') and has_rows
    )
{%- endmacro %}
