select
    refresh_id,
    refreshed_at,
    version,
    format_version,
    settings,
    files
from {{ ref('stg_refreshes') }}
order by refresh_id
