{{ config(materialized='ephemeral') }}

with settings as (
    select method, pooling, expand from {{ ref('stg_settings') }}
),

totals as (
    select
        species,
        region,
        fishery,
        year,
        {{ strict_sum('total_dead') }} as total_dead,
        sum(live_discards) as live,
        coalesce(sum(dead_discards) filter (basis in ('observed', 'reported')), 0) as certain_dead,
        coalesce(sum(live_discards) filter (basis = 'observed'), 0) as certain_live,
        bool_or(basis = 'back_calculated') as is_back_calculated
    from {{ ref('catch_scenarios') }}
    where scenario = 'base'
    group by all
),

counted as (
    select
        species,
        region,
        fishery,
        year,
        sum(observed) filter (fate = 'dead') as dead,
        sum(observed) filter (fate = 'live') as live
    from {{ ref('discard_estimates') }}
    inner join settings using (method, pooling)
    where settings.expand = 'unobserved'
    group by all
),

errors as (
    select * from {{ ref('int_sum_errors') }}
    semi join settings using (method, pooling)
    where quantity = 'deaths'
),

mortality as (
    select * from {{ ref('stg_post_release_mortality') }}
    where fault is null and not is_copy
),

-- Without a row of errors, nothing was left to estimate.
joined as (
    select
        *,
        case
            when totals.total_dead is null then 'No total: see catch_scenarios for the NULL part.'
            when totals.is_back_calculated then 'No interval: the year is back-calculated.'
            when errors.estimate is not null and errors.above is null then errors.note
        end as failure,
        case when failure is null then totals.live end as released,
        case when failure is null then 1 end as if_known
    from totals
    left join errors using (species, region, fishery, year)
    left join mortality using (species, fishery)
)

select
    species,
    region,
    fishery,
    year,
    total_dead,
    certain_dead + coalesce(counted.dead, 0)
    + (certain_live + coalesce(counted.live, 0)) * coalesce(rate_low, 0) as certain_deaths,
    total_dead = 0 and joined.trips > 1 and joined.above is null as is_unweighed,
    if_known * coalesce(sampling_variance, 0) as sampling_variance,
    if_known * coalesce(years_variance, 0) as years_variance,
    if_known * coalesce(below, 0) as below,
    if_known * coalesce(above, 0) as above,
    released * coalesce(rate - rate_low, 0) as mortality_below,
    released * coalesce(rate_high - rate, 0) as mortality_above,
    ((mortality_below + mortality_above) / (2 * 1.959964)) ^ 2 as mortality_variance,
    coalesce(
        failure,
        note,
        case
            when released > 0 and rate_low = rate_high
                then 'The mortality rate has no bounds, and is taken as exact.'
        end
    ) as note
from joined
left join counted using (species, region, fishery, year)
