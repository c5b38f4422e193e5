{# The rows of a seed of US shark fisheries' codes, which only the preset sedar77 uses. #}
{% macro built_in(seed, conventions) -%}
    (select * from {{ seed }} where (select has_built_in_codes from {{ conventions }}))
{%- endmacro %}
