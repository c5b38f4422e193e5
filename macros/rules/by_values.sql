{#
    The values in `by_text`, a JSON object of a row's `by` columns as written, with '' for an empty
    one. int_strata makes each its `stratum`, in which spellings and dates are resolved.
#}
{% macro by_values() -%}
    json_extract_string(by_text, '$.*')
{%- endmacro %}
