{{ config(tags=['needs_versions']) }}

select version, frozen_at, refresh_id, refreshed_at, release, frozen_by, fault
from {{ ref('stg_versions') }}
order by frozen_at, version
