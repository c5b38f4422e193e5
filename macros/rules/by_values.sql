{# A row's values of the `by` columns as written, in their order. An empty one is ''. #}
{% macro by_values() -%}
    string_split(by_text, chr(31))
{%- endmacro %}
