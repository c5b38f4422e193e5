{# An identifier without the zeros that lead it, so that 01 is 1. #}
{% macro bare_number(identifier) -%}
    regexp_replace({{ identifier }}, '^0+(\d)', '\1')
{%- endmacro %}
