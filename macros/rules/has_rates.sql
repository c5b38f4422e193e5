{# Whether the discards of side 0 or 1 are its effort times a rate. A count on no effort is not. #}
{% macro has_rates(side) -%}
if(effort_{{ side }} > 0, dead_{{ side }} + live_{{ side }} is not null,
    effort_{{ side }} + dead_{{ side }} + live_{{ side }} = 0)
{%- endmacro %}
