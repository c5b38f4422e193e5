{{ config(materialized='ephemeral', tags=['needs_observer_effects']) }}

with defaults as (
    select string_split('{{ built_in_metrics() }}', ' ') as built_in
)

select
    nfc_normalize(names.metric) as metric,
    list_contains(built_in, names.metric) as is_built_in,
    settings.metrics is not null as is_named,
    -- The built-in ones keep their numbers, whichever are chosen.
    list_position(built_in || coalesce(settings.metrics, []), names.metric) as metric_number
from {{ settings('has_observer_effects', 'metrics') }} as settings
cross join defaults
cross join unnest(coalesce(settings.metrics, built_in)) as names (metric)
where settings.has_observer_effects
