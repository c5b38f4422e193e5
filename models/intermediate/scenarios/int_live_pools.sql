{{ config(materialized='ephemeral') }}

-- The pools whose animals stand for a year's live discards, and how many each stands for.

with settings as (
    select method, pooling, expand from {{ settings('method', 'pooling', 'expand') }}
),

rates as (
    select pool, species, rate from {{ ref('int_rates') }}
    semi join settings using (method)
    where fate = 'live'
),

expansions as (
    select * from {{ ref('int_expansions') }}
),

sums as (
    select * from {{ ref('int_pool_sums') }}
    where fate = 'live'
),

estimates as (
    select * from {{ ref('discard_estimates') }}
    semi join settings using (method, pooling)
    where fate = 'live'
),

rated as (
    select
        species,
        terms.fishery,
        terms.region,
        terms.year,
        pool,
        rates.rate * terms.effort as live,
        rates.rate * terms.error_effort as error_live
    from {{ ref('int_sum_terms') }} as terms
    inner join rates using (pool)
    semi join settings using (pooling)
    where terms.is_used
    union all
    select
        species,
        fishery,
        unnest(list_distinct([region, 'combined'])),
        year,
        if(estimates.m > 0, own_year_pool, all_years_pool),
        discards as live,
        discards as error_live
    from estimates
    inner join expansions using (fishery, region, year)
    where method = 'model' and region <> 'combined'
)

select * from rated
union all
select sums.species, expansions.fishery, expansions.region, expansions.year, pool, sums.animals, 0
from expansions
inner join sums on expansions.own_year_pool = sums.pool
inner join settings
    on
        settings.method <> 'model'
        and (settings.expand = 'unobserved' or settings.pooling = 'partial')
