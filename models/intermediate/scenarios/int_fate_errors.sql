{{ config(materialized='ephemeral') }}

-- Each fate of each row of the base scenario, with what was seen of it and the errors of the rest.

with settings as (
    select
        method, pooling, expand = 'unobserved' or pooling = 'partial' as starts_from_count
    from {{ settings('method', 'pooling', 'expand') }}
),

fates as (
    select
        * exclude (scenario, dead_discards, live_discards),
        unnest(['dead', 'live']) as fate,
        unnest([dead_discards, live_discards]) as discards
    from {{ ref('int_scenario_discards') }}
    where scenario = 'base'
),

errors as (
    select *, 'estimated' as basis from {{ ref('int_sum_errors') }}
    semi join settings using (method, pooling)
),

raising as (
    select *, 'estimated' as basis from {{ ref('int_raising_errors') }}
),

observed as (
    select species, fate, fishery, region, first_year as year, 'estimated' as basis, seen
    from {{ ref('int_pool_sums') }}
    where pooling = 'annual'
),

reported as (
    select *, 'reported' as basis, 'dead' as fate from {{ ref('int_reported_discards') }}
)

-- Without a row of errors, nothing was left to estimate.
select
    fates.*,
    case
        when basis = 'observed' then fates.discards
        when basis = 'reported' then fates.discards - coalesce(reported.with_cv, 0)
        else coalesce(observed.seen, 0)
    end as seen,
    observed.seen = 0 as none_seen,
    coalesce(errors.estimate, reported.with_cv, 0) + coalesce(raising.unseen, 0) as estimate,
    -- A reported CV is taken as known, and so as resting on any number of units.
    coalesce(errors.units, raising.units, if(reported.with_cv > 0, 1e6, 0)) as units,
    coalesce(reported.variance, 0) + coalesce(raising.variance, 0) as own_variance,
    case
        when errors.estimate is not null and errors.one_more is null then null
        when raising.unseen is not null and raising.one_more is null then null
        else greatest(errors.one_more, raising.one_more, 0)
    end as one_more,
    if(settings.starts_from_count, coalesce(errors.dispersion, 0), 0) as dispersion,
    {% for name in [
        'squares', 'floor', 'correlation', 'unseen', 'gap', 'bias',
        'years_error', 'years_below', 'years_above',
    ] %}
        coalesce(errors.{{ name }}, 0) as {{ name }},
    {% endfor %}
    case
        when basis = 'back_calculated' then 'No interval: the year is back-calculated.'
        when errors.units < 2 then errors.note
    end as failure,
    case
        when reported.with_cv < fates.discards
            then 'Reported discards without a cv are taken as exact.'
        when errors.is_by_trip then {{ one_vessel_note() }}
    end as note
from fates
cross join settings
left join errors using (species, fate, fishery, region, year, basis)
left join raising using (species, fate, fishery, region, year, basis)
left join observed using (species, fate, fishery, region, year, basis)
left join reported using (species, fate, fishery, region, year, basis)
