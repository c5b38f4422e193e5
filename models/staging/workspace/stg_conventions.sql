{{ config(tags=['gate']) }}

-- The settings that say what a feed's rows mean. The logbook is read again only if these change.

select
    (settings ->> 'preset') = 'sedar77' as has_built_in_codes,
    (settings ->> 'year_starts')::integer as year_starts,
    (year_starts > 1 and (settings ->> 'year_named') = 'end')::integer as years_to_its_name,
    coalesce((settings ->> '$.feeds.logbook.effort') = 'per_row', false) as effort_is_per_row,
    settings ->> 'catch_unit' as catch_unit
from {{ source('raw', 'settings') }}
