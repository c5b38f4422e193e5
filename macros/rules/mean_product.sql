{#
    The mean of a × b as both go in a straight line from their values 0 to their values 1. A third
    factor's change times this is its Shapley value: the mean of what it adds in all six orders.
#}
{% macro mean_product(a, b) -%}
(
    ({{ a }}_0 * {{ b }}_0 + {{ a }}_1 * {{ b }}_1) / 3
    + ({{ a }}_0 * {{ b }}_1 + {{ a }}_1 * {{ b }}_0) / 6
)
{%- endmacro %}
