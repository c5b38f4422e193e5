{#
    The effort that a rate is multiplied by, and the effort that its error is. With `expand:
    unobserved` the second is √(unobserved × all), which is the finite-population correction.
#}
{% macro expansion(effort, observed_effort, expand) -%}
    if({{ expand }} = 'all', {{ effort }}, {{ unobserved(effort, observed_effort) }}) as expanded_effort,
    if({{ expand }} = 'all', {{ effort }}, sqrt(expanded_effort * {{ effort }})) as error_effort
{%- endmacro %}

{% macro unobserved(effort, observed_effort) -%}
    if({{ effort }} <= {{ observed_effort }} * (1 + 1e-12), 0, {{ effort }} - {{ observed_effort }})
{%- endmacro %}
