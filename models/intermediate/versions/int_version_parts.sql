{{ config(materialized='ephemeral', tags=['needs_versions']) }}

-- Deaths are effort × (dead rate + live rate × mortality). A name ends in 0 for the frozen value,
-- and in 1 for today's.

{% set key = 'version, species, region, fishery, basis, year' %}
{% set amounts = ['effort_0', 'dead_0', 'live_0', 'effort_1', 'dead_1', 'live_1'] %}

with pairs as (
    select * from {{ ref('int_version_pairs') }}
),

-- Where both totals are sums of cells, each cell is split on its own. Otherwise effort that moved
-- between strata would pass for a change of rate.
cells as (
    select
        pairs.* replace (
            {% for amount in amounts %}
                strata.{{ amount }} as {{ amount }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from pairs
    inner join {{ ref('int_version_strata') }} as strata using ({{ key }})
    window total as (partition by {{ key }})
    qualify
        pairs.known_causes = 'all'
        {% for amount in amounts %}
            and abs(sum(strata.{{ amount }}) over total - pairs.{{ amount }})
            <= 1e-11 * pairs.{{ amount }}
        {% endfor %}
),

pieces as (
    select * from cells
    union all
    select * from pairs anti join cells using ({{ key }})
),

-- Where one side had no effort, and so no rate, the rate has not changed.
factors as (
    select
        {% for one, other in [(0, 1), (1, 0)] %}
            {% for fate in ['dead', 'live'] %}
                coalesce(
                    {{ fate }}_{{ one }} / nullif(effort_{{ one }}, 0),
                    {{ fate }}_{{ other }} / nullif(effort_{{ other }}, 0),
                    0
                ) as {{ fate }}_rate_{{ one }},
            {% endfor %}
        {% endfor %}
        *
    from pieces
)

select
    {{ key }},
    has_row_0,
    has_row_1,
    catch_unit_0,
    catch_unit_1,
    total_0,
    total_1,
    sum(if(
        known_causes = 'all',
        (effort_1 - effort_0)
        * ((dead_rate_0 + dead_rate_1) / 2 + {{ mean_product('live_rate', 'mortality') }}),
        0
    )) as from_effort,
    sum(if(
        known_causes = 'all',
        (dead_rate_1 - dead_rate_0) * (effort_0 + effort_1) / 2
        + (live_rate_1 - live_rate_0) * {{ mean_product('effort', 'mortality') }},
        0
    )) as from_rate,
    sum(case known_causes
        when 'all' then (mortality_1 - mortality_0) * {{ mean_product('effort', 'live_rate') }}
        when 'mortality' then (mortality_1 - mortality_0) * (live_0 + live_1) / 2
        else 0
    end) as from_mortality,
    sum(case known_causes
        when 'all' then 0
        when 'mortality' then dead_1 - dead_0 + (live_1 - live_0) * (mortality_0 + mortality_1) / 2
        else total_1 - total_0
    end) as from_other
from factors
group by all
