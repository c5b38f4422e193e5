{{ config(tags=['gate']) }}

with settings as (
    select * from {{ source('raw', 'settings') }}
)

select
    (settings -> 'species')::varchar[] as species,
    settings ->> 'preset' as preset,
    settings ->> 'method' as method,
    settings ->> 'sampling_unit' as sampling_unit,
    settings ->> 'pooling' as pooling,
    settings ->> 'model' as model,
    settings ->> 'expand' as expand,
    settings ->> 'catch_unit' as catch_unit,
    (settings ->> 'strata') is not null or pooling = 'stratified' as has_strata,
    coalesce((settings -> '$.strata.by')::varchar[], []) as by_columns,
    coalesce((settings ->> '$.strata.min_trips')::integer, 5) as min_trips,
    coalesce(json_extract(settings, '$.strata.ladder[*]'), []) as ladder,
    (settings ->> 'target_cv')::double as target_cv,
    (settings ->> 'plan_years')::integer as plan_years,
    (settings ->> '$.reference_years[0]')::integer as first_reference_year,
    (settings ->> '$.reference_years[1]')::integer as last_reference_year,
    settings ->> 'unknown_disposition' as unknown_disposition,
    (settings ->> 'max_rejected_share')::double as max_rejected_share,
    (settings ->> 'year_starts')::integer as year_starts,
    settings ->> 'year_named' as year_named,
    settings -> 'lengths' as lengths,
    (settings ->> 'discard_fractions')::boolean as discard_fractions,
    (settings ->> 'observer_effects') is not null as has_observer_effects,
    (settings -> '$.observer_effects.metrics')::varchar[] as metrics,
    settings -> 'feeds' as feeds,
    settings ->> '$.feeds.observer_sets.longitude' as longitude
from settings
