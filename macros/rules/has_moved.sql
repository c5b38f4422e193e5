{#
    Sums taken in another order differ in their last digits, which is not a change. A figure that
    is a difference, such as a lower bound near 0, has the rounding of what it was taken from, and
    `scale` is the size of that.
#}
{% macro has_moved(previous, current, scale=0) -%}
coalesce(
    abs({{ current }} - {{ previous }})
    > 1e-9 * abs({{ previous }}) + 1e-12 * coalesce({{ scale }}, 0),
    ({{ current }} is null) <> ({{ previous }} is null)
)
{%- endmacro %}
