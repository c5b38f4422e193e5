with settings as (
    select * from {{ source('raw', 'settings') }}
)

select
    (settings -> 'species')::varchar[] as species,
    settings ->> 'method' as method,
    settings ->> 'pooling' as pooling,
    (settings ->> 'back_calculate_from')::integer as back_calculate_from,
    (settings ->> '$.reference_years[0]')::integer as first_reference_year,
    (settings ->> '$.reference_years[1]')::integer as last_reference_year,
    settings ->> 'unknown_disposition' as unknown_disposition,
    (settings ->> 'max_rejected_share')::double as max_rejected_share,
    settings -> 'feeds' as feeds,
    settings ->> '$.feeds.observer_sets.longitude' as longitude,
    settings::varchar as settings_json,
    workspace::varchar as workspace_json
from settings
