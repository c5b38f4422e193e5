{# Why the interval of a sum of pools, or of a model's total, is missing or unusual. #}
{% macro error_note() -%}
    case
        when units < 2 then 'No interval exists with a single trip.'
        when one_more is null then {{ no_weight_note() }}
        when estimate = 0 then 'Nothing was observed: the upper bound is what could go unseen.'
        when is_by_trip then {{ one_vessel_note() }}
    end
{%- endmacro %}

{% macro one_vessel_note() -%}
    'A pool has one vessel, so its error rests on trips and leaves out how vessels differ.'
{%- endmacro %}

{% macro unweighed_note() -%}
    'No estimate: a discard was not weighed, and its species has no mean weight.'
{%- endmacro %}

{% macro no_weight_note() -%}
    'No interval: nothing was observed, so no weight says what could go unseen.'
{%- endmacro %}
