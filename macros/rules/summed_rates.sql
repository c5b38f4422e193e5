{#
    The sample and rates of a total that is a sum over cells. `bounded` has its effort, discards,
    error and bounds, `expansions` its units, and `own` the sums of the year's own sets.
#}
{% macro summed_rates() -%}
    coalesce(own.n, 0) as n,
    coalesce(own.m, 0) as m,
    coalesce(own.trips, 0) as trips,
    if(own.pool is null, 0, own.animals) as observed,
    expansions.rate_per,
    expansions.effort_unit,
    nullif(bounded.effort, 0) / expansions.rate_per as rate_units,
    discards / rate_units as rate,
    error / rate_units as standard_error,
    error / nullif(discards, 0) as cv,
    lower_95 / rate_units as rate_lower_95,
    upper_95 / rate_units as rate_upper_95
{%- endmacro %}
