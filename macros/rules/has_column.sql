{# Whether a row of stg_feed_files is of a file that has the column, under any header. #}
{% macro has_column(name) -%}
    list_contains(
        list_transform(columns_found::varchar[], lambda found: regexp_replace(lower(found), '[^\pL\pN]', '', 'g')),
        regexp_replace(lower({{ name }}), '[^\pL\pN]', '', 'g')
    )
{%- endmacro %}
