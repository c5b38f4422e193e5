{{ config(materialized='ephemeral') }}

with settings as (
    select method, pooling from {{ ref('stg_settings') }}
),

borrowed as (
    select
        fishery,
        species,
        year,
        sum(discards) filter (rung > 0) / sum(discards) as share
    from {{ ref('stratum_estimates') }}
    inner join settings using (method)
    where settings.pooling = 'stratified'
    group by all
    having sum(discards) > 0
),

-- The whole of the year's interval is over a tenth from the pooled estimate. Or its own rate is,
-- and all the years together show at the 1% level that they differ by that much.
unlike_years as (
    select * from {{ ref('int_sum_errors') }}
    semi join settings using (method, pooling)
    where
        pooling = 'pooled'
        and quantity = 'deaths'
        and (
            factor_lower > 1.1
            or factor_upper < 0.9
            or (years_evidence > 5.41 and abs(own_year_factor - 1) > 0.1)
        )
    qualify
        region = 'combined'
        or not bool_or(region = 'combined') over (partition by fishery, species)
)

select
    'borrowed_rates' as check_name,
    count(*) as rows_affected,
    format(
        '{} in {}, {}: up to {:.0f}% of the discards',
        species, fishery, {{ some_years() }}, 100 * max(share)
    ) as detail,
    max(share) <= 0.25 as is_minor
from borrowed
where share > 0.1
group by fishery, species
union all
select
    'years_differ',
    count(*),
    format(
        '{} in {} {}, {}: the year''s own rate is {:.2g} times the pooled one in {}',
        species, fishery, region, {{ some_years() }},
        first(own_year_factor order by abs(ln(own_year_factor + 0.05)) desc, year asc),
        first(year order by abs(ln(own_year_factor + 0.05)) desc, year asc)
    ),
    false
from unlike_years
group by fishery, species, region
