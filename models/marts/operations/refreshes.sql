{{ config(materialized='view') }}

-- A view, because whether a refresh was held is known only once the other models are built.

select
    refresh_id,
    refreshed_at,
    version,
    format_version,
    settings,
    files,
    held is not null as accepted,
    held
from {{ ref('stg_refreshes') }}
order by refresh_id
