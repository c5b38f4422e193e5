{{ config(materialized='ephemeral') }}

with files as (
    select * from {{ ref('stg_feed_files') }}
),

longitudes as (
    select
        count(*) filter (sets.longitude > 0) as east,
        count(*) filter (sets.longitude < 0) as west,
        min((files.file, sets.line, sets.longitude)) filter (sets.longitude > 0) as first_east
    from {{ ref('stg_observer_sets') }} as sets
    inner join files using (file_number)
    where sets.fault is null
)

select
    'longitudes_of_both_signs' as check_name,
    east as rows_affected,
    format(
        '{}, line {}: longitude {} could be east or west: {} sets are positive and {} negative. ',
        first_east[1], first_east[2], first_east[3], east, west
    ) || 'Set `feeds: {observer_sets: {longitude: signed}}` in bycatch.yml if positive is east, '
    || 'or `longitude: west` if all are west.' as detail
from longitudes
cross join {{ settings('longitude') }} as settings
where west > 0 and settings.longitude is null
union all
select
    'empty_values',
    sum(row_count - rows_with_count),
    format('{}: an empty count is taken as 1', files.file)
from {{ ref('stg_catch_profile') }} as catch
inner join files using (file_number)
inner join {{ ref('stg_codes') }} as codes on codes.kind = 'species' and catch.species = codes.code
inner join {{ ref('stg_catch_units') }} as units on codes.name = units.species
where
    is_readable
    and units.catch_unit = 'animals'
    and list_has_any(files.columns_found::varchar[], ['count', 'weight'])
group by files.file
union all
select
    'empty_values',
    sum(row_count - rows_with_pounds),
    'logbook: empty pounds add nothing to the trip''s weight'
from {{ ref('stg_logbook_profile') }}
where
    is_readable
    and exists (
        select 1 from {{ ref('int_fishery_gears') }} as gears
        where gears.min_shark_share + gears.min_target_share > 0
    )
