{# The rows of a seed of US shark fisheries' codes, which only the preset sedar77 uses. #}
{% macro built_in(seed) -%}
    (select * from {{ seed }} where (from {{ settings('has_built_in_codes') }}))
{%- endmacro %}
