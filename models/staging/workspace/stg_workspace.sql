-- What only the last models need is kept from stg_settings, so that changing it rebuilds little.

select
    (settings ->> 'back_calculate_from')::integer as back_calculate_from,
    settings::varchar as settings_json,
    workspace::varchar as workspace_json
from {{ source('raw', 'settings') }}
