{# The methods that give a pool a rate. #}
{% macro design_methods() -%}
    (values ('delta_lognormal'), ('mean_ratio'), ('ratio')) as methods (method)
{%- endmacro %}
