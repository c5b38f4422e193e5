{{ config(materialized='ephemeral') }}

-- Poolings, and the rungs of a ladder, differ only in what they ignore.

with settings as (
    select * from {{ settings('is_partial', 'has_strata', 'by_columns', 'ladder') }}
),

poolings (pooling, ignored) as (
    values
    ('annual', []),
    ('annual', ['region']),
    ('pooled', ['year']),
    ('pooled', ['region', 'year'])
),

rungs as (
    select numbers.rung, ladder[:numbers.rung] as steps, has_strata, is_partial
    from settings
    cross join unnest(range(len(ladder) + 1)) as numbers (rung)
    where has_strata or is_partial
)

select poolings.pooling, null as rung, poolings.ignored || by_columns as ignored, 0 as years_within
from poolings
cross join settings
union all
select
    'stratified',
    rung,
    list_transform(steps, lambda step: json_extract_string(step, '$')),
    coalesce(list_max(list_transform(steps, lambda step: json_extract(step, 'year')::integer)), 0)
from rungs
where has_strata
union all
select
    'partial',
    rung,
    list_distinct(['year'] || list_transform(steps, lambda step: json_extract_string(step, '$'))),
    0
from rungs
where is_partial
