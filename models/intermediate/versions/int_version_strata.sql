{{ config(materialized='ephemeral', tags=['needs_versions']) }}

-- A name ends in 0 for the frozen value, and in 1 for today's. A cell that one side lacks had no
-- effort there.

with frozen as (
    select * from {{ ref('stg_version_strata') }}
),

today as (
    select versions.version, cells.*
    from ({{ stratum_factors(ref('stratum_estimates'), settings('method', 'pooling')) }}) as cells
    cross join {{ ref('stg_versions') }} as versions
),

paired as (
    select
        version,
        species,
        region,
        fishery,
        year,
        {% for side in ['frozen', 'today'] %}
            if({{ side }}.stratum is null, 0, {{ side }}.effort) as effort_{{ loop.index0 }},
            if({{ side }}.stratum is null, 0, {{ side }}.dead_discards) as dead_{{ loop.index0 }},
            if({{ side }}.stratum is null, 0, {{ side }}.live_discards) as live_{{ loop.index0 }},
        {% endfor %}
        'estimated' as basis
    from frozen
    full join today using (version, species, region, fishery, year, stratum)
)

-- With no cell in common, the strata have been defined anew.
select * from paired
window total as (partition by version, species, region, fishery, year)
qualify
    bool_or(effort_0 > 0 and effort_1 > 0) over total
    and bool_and(({{ has_rates(0) }} and {{ has_rates(1) }}) is true) over total
