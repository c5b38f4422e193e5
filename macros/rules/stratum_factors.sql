{# The cells behind a stratified estimate, as a frozen version keeps them. #}
{% macro stratum_factors(strata, settings) -%}
select
    species,
    region,
    fishery,
    year,
    stratum,
    max(effort) as effort,
    max(discards) filter (fate = 'dead') as dead_discards,
    max(discards) filter (fate = 'live') as live_discards
from {{ strata }}
where (method, 'stratified') in (select (chosen.method, chosen.pooling) from {{ settings }} as chosen)
group by all
{%- endmacro %}
