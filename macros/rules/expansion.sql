{#
    The effort that a rate is multiplied by, and the effort that its error is. With `expand:
    unobserved` the second is √(unobserved × all), which is the finite-population correction.
#}
{% macro expansion(effort, observed_effort, expand) -%}
    case
        when {{ expand }} = 'all' or {{ effort }} is null then {{ effort }}
        when {{ effort }} > {{ observed_effort }} * (1 + 1e-12) then {{ effort }} - {{ observed_effort }}
        else 0
    end as expanded_effort,
    if({{ expand }} = 'all', {{ effort }}, sqrt(expanded_effort * {{ effort }})) as error_effort
{%- endmacro %}
