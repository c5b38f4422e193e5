{{ config(materialized='ephemeral') }}

with settings as (
    select method, pooling from {{ settings('method', 'pooling') }}
),

borrowed (subject, measure, year, share) as (
    select
        format('{} in {}', species, fishery),
        'discards',
        year,
        sum(discards) filter (rung > 0) / sum(discards)
    from {{ ref('stratum_estimates') }}
    inner join settings using (method)
    where settings.pooling = 'stratified'
    group by fishery, species, year
    having sum(discards) > 0
    union all
    select fishery, 'effort', year, sum(unobserved_effort) filter (is_widened) / sum(effort)
    from {{ ref('int_series_cells') }}
    group by fishery, year
),

-- Each year's factors, for deaths: those of the fates, weighted by the deaths that each gives.
factors as (
    select
        fishery,
        species,
        region,
        year,
        weighted_avg(factor_lower, deaths) as factor_lower,
        weighted_avg(factor_upper, deaths) as factor_upper,
        weighted_avg(own_year_factor, deaths) as own_year_factor,
        max(years_evidence) as years_evidence
    from (
        select errors.*, estimate * if(fate = 'dead', 1, rates.rate) as deaths
        from {{ ref('int_sum_errors') }} as errors
        inner join {{ ref('int_mortality_rates') }} as rates using (species, fishery, region, year)
        semi join settings using (method, pooling)
        where pooling = 'pooled' and basis = 'estimated' and deaths > 0
    )
    group by all
),

-- The whole of the year's interval is over a tenth from the pooled estimate. Or its own rate is,
-- and all the years together show at the 1% level that they differ by that much.
unlike_years as (
    select * from factors
    where
        factor_lower > 1.1
        or factor_upper < 0.9
        or (years_evidence > 5.41 and abs(own_year_factor - 1) > 0.1)
    qualify
        region = 'combined'
        or not bool_or(region = 'combined') over (partition by fishery, species)
)

select
    'borrowed_rates' as check_name,
    count(*) as rows_affected,
    format(
        '{}, {}: up to {:.0f}% of the {}', subject, {{ some_years() }}, 100 * max(share), measure
    ) as detail,
    max(share) <= 0.25 as is_minor
from borrowed
where share > 0.1
group by subject, measure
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
