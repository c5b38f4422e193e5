{{ config(tags=['needs_versions']) }}

-- Each cause is worked out from its own factors, and none is what the others leave. The totals now
-- are those that are published.

with changes as (
    select * from {{ ref('version_changes') }}
)

select changes.*
from changes
left join {{ ref('total_mortality') }} using (species, region, fishery, year)
where
    {{ has_moved('total_dead', 'now', 'frozen') }}
    or (change is null and frozen + now is not null and changes.catch_unit = frozen_catch_unit)
    or (
        change is not null
        and (
            abs(
                from_effort + from_rate + from_mortality + from_other
                - (coalesce(now, 0) - coalesce(frozen, 0))
            )
            <= 1e-9 * greatest(frozen, now, abs(from_effort), abs(from_rate))
        ) is not true
    )
