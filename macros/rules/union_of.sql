{# The rows of all these relations. A column that one of them lacks is NULL in its rows. #}
{% macro union_of() -%}
    select * from {{ varargs | join(' union all by name select * from ') }}
{%- endmacro %}
