with parts as (
    select * from {{ ref('int_death_parts') }}
),

-- The distances to the bounds of independent errors add as squares: on the log scale for errors
-- that multiply, and as they are for those of fisheries, which add.
fisheries as (
    select
        *,
        case
            when total_dead = 0 then 0 * below
            when greatest(below, mortality_below) >= total_dead then 0 * below
            else total_dead * exp(-sqrt(
                ln(1 - below / total_dead) ^ 2 + ln(1 - mortality_below / total_dead) ^ 2
            ))
        end as lowest,
        if(lowest < certain_deaths, certain_deaths, lowest) as lower_95,
        case
            when total_dead = 0 then above + mortality_above
            else total_dead * exp(sqrt(
                ln(1 + above / total_dead) ^ 2 + ln(1 + mortality_above / total_dead) ^ 2
            ))
        end as upper_95
    from parts
),

-- A fishery that never had the species has no weight for what it could miss, and adds nothing.
summands as (
    select * from fisheries
    qualify
        (is_unweighed and bool_or(sampling_variance > 0) over (partition by species, region, year))
        is not true
),

totals as (
    select * replace (if(fishery = 'all', 'all (as reported)', fishery) as fishery) from fisheries
    union all by name
    select
        species,
        region,
        'all' as fishery,
        year,
        {{ strict_sum('total_dead') }} as total_dead,
        {{ strict_sum('sampling_variance') }} as sampling_variance,
        {{ strict_sum('mortality_variance') }} as mortality_variance,
        {{ strict_sum('years_variance') }} as years_variance,
        sum(total_dead) - sqrt({{ strict_sum('(total_dead - lower_95) ^ 2') }}) as lower_95,
        sum(total_dead) + sqrt({{ strict_sum('(upper_95 - total_dead) ^ 2') }}) as upper_95,
        first(fishery || ': ' || note order by upper_95 is not null, fishery)
        filter (note is not null) as note
    from summands
    group by species, region, year
),

summed as (
    select *, sampling_variance + mortality_variance + years_variance as variance from totals
)

select
    species,
    region,
    fishery,
    year,
    total_dead,
    sqrt(variance) as standard_error,
    sqrt(variance) / nullif(total_dead, 0) as cv,
    if(lower_95 < 0, 0, lower_95) as lower_95,
    upper_95,
    sampling_variance / nullif(variance, 0) as sampling_share,
    mortality_variance / nullif(variance, 0) as mortality_share,
    years_variance / nullif(variance, 0) as years_share,
    note as interval_note,
    (select settings.catch_unit from {{ ref('stg_settings') }} as settings) as catch_unit
from summed
order by all
