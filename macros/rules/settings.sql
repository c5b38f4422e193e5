{# One row with these columns of stg_settings. A change to any other leaves the model as it is. #}
{% macro settings() -%}
    {%- for name in varargs %}{{ config(tags=['setting_' ~ name]) }}{% endfor -%}
    (select {{ varargs | join(', ') }} from {{ ref('stg_settings') }})
{%- endmacro %}
