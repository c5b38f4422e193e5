{{ config(tags=['needs_versions']) }}

{% set causes = ['from_effort', 'from_rate', 'from_mortality', 'from_other'] %}

with parts as (
    select * from {{ ref('int_version_parts') }}
),

regions as (
    select
        version,
        species,
        fishery,
        basis,
        year,
        'combined' as region,
        {% for column in causes %}
            sum({{ column }}) as {{ column }},
        {% endfor %}
        {{ strict_sum('total_0') }} as total_0,
        {{ strict_sum('total_1') }} as total_1
    from parts
    where parts.region <> 'combined'
    group by all
),

-- Where all regions together are the sum of each, so are their causes. Otherwise effort that moved
-- between regions would pass for a change of rate.
consistent as (
    select
        parts.* replace (
            {% for column in causes %}
                coalesce(regions.{{ column }}, parts.{{ column }})
                    as {{ column }}{{ ',' if not loop.last }}
            {% endfor %}
        )
    from parts
    left join regions
        on
            (parts.version, parts.species, parts.fishery, parts.basis, parts.year, parts.region)
            = (
                regions.version, regions.species, regions.fishery, regions.basis, regions.year,
                regions.region
            )
            and abs(parts.total_0 - regions.total_0) <= 1e-12 * parts.total_0
            and abs(parts.total_1 - regions.total_1) <= 1e-12 * parts.total_1
),

-- The fisheries are those of total_mortality, in which `all` is their sum.
with_sums as (
    select * replace (unnest({{ totals_of('fishery') }}) as fishery)
    from consistent
),

totals as (
    select
        version,
        species,
        region,
        fishery,
        year,
        case when bool_or(has_row_0) then {{ strict_sum('total_0') }} end as frozen,
        case when bool_or(has_row_1) then {{ strict_sum('total_1') }} end as now,
        {% for column in causes %}
            sum({{ column }}) as {{ column }},
        {% endfor %}
        min(catch_unit_0) as frozen_catch_unit,
        min(catch_unit_1) as catch_unit,
        case
            when min(catch_unit_0) <> min(catch_unit_1) then null
            else {{ strict_sum('total_1 - total_0') }}
        end as difference,
        -- What is only the rounding of sums is no change.
        1e-12 * greatest(frozen, now) as rounding
    from with_sums
    group by version, species, region, fishery, year
)

select
    version,
    species,
    region,
    fishery,
    year,
    frozen,
    now,
    if(abs(difference) <= rounding, 0, difference) as change,
    {% for column in causes %}
        case when difference is not null then if(abs({{ column }}) <= rounding, 0, {{ column }}) end
            as {{ column }},
    {% endfor %}
    coalesce(catch_unit, frozen_catch_unit) as catch_unit,
    frozen_catch_unit
from totals
order by all
