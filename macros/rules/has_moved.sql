{# Sums taken in another order differ in their last digits, which is not a change. #}
{% macro has_moved(previous, current) -%}
coalesce(
    abs({{ current }} - {{ previous }}) > 1e-9 * abs({{ previous }}),
    ({{ current }} is null) <> ({{ previous }} is null)
)
{%- endmacro %}
