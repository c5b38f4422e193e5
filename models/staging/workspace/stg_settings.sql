{{ config(tags=['gate']) }}

with settings as (
    select * from {{ source('raw', 'settings') }}
)

select
    (settings -> 'species')::varchar[] as species,
    settings ->> 'method' as method,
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
    settings -> 'feeds' as feeds,
    settings ->> '$.feeds.observer_sets.longitude' as longitude
from settings
