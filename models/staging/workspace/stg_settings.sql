-- Models read this through the macro `settings`, and so depend only on the columns that they name.

with given as (
    select * from {{ source('raw', 'settings') }}
)

select
    -- What the feeds' rows mean.
    settings ->> 'preset' as preset,
    preset = 'sedar77' as has_built_in_codes,
    (settings ->> 'year_starts')::integer as year_starts,
    (year_starts > 1 and (settings ->> 'year_named') = 'end')::integer as years_to_its_name,
    settings ->> 'catch_unit' as catch_unit,
    settings ->> 'unknown_disposition' as unknown_disposition,
    (settings ->> 'max_rejected_share')::double as max_rejected_share,
    settings -> 'fisheries' as fisheries,
    fishery_defaults,
    settings -> 'feeds' as feeds,
    coalesce((settings ->> '$.feeds.logbook.effort') = 'per_row', false) as effort_is_per_row,
    settings ->> '$.feeds.observer_sets.longitude' as longitude,
    -- What is estimated, and how.
    (settings -> 'species')::varchar[] as species,
    settings ->> 'method' as method,
    settings ->> 'pooling' as pooling,
    pooling = 'partial' as is_partial,
    pooling = 'stratified' as is_stratified,
    settings ->> 'sampling_unit' as sampling_unit,
    settings ->> 'model' as model,
    settings ->> 'expand' as expand,
    (settings ->> 'strata') is not null or is_stratified as has_strata,
    coalesce((settings -> '$.strata.by')::varchar[], []) as by_columns,
    coalesce((settings ->> '$.strata.min_trips')::integer, 5) as min_trips,
    coalesce(json_extract(settings, '$.strata.ladder[*]'), []) as ladder,
    (settings ->> '$.reference_years[0]')::integer as first_reference_year,
    (settings ->> '$.reference_years[1]')::integer as last_reference_year,
    (settings ->> 'back_calculate_from')::integer as back_calculate_from,
    (settings ->> 'target_cv')::double as target_cv,
    (settings ->> 'plan_years')::integer as plan_years,
    settings -> 'lengths' as lengths,
    (settings ->> 'discard_fractions')::boolean as discard_fractions,
    (settings ->> 'observer_effects') is not null as has_observer_effects,
    (settings -> '$.observer_effects.metrics')::varchar[] as metrics,
    -- What it takes to open a feed's files again. Patching a key with null removes it.
    workspace::varchar as workspace_json,
    json_merge_patch(
        settings,
        '{"note": null, "method": null, "pooling": null, "model": null, "target_cv": null}',
        '{"plan_years": null, "back_calculate_from": null, "expand": null, "sampling_unit": null}'
    )::varchar as loader_json
from given
