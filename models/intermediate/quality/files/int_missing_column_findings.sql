{{ config(materialized='ephemeral') }}

-- Columns and values that a feed may lack, unless a fishery or a setting needs them.

with files as (
    select * from {{ ref('stg_file_sizes') }}
    where folder = 'feeds' and rows_read > 0
),

gears as (
    select * from {{ ref('int_fishery_gears') }}
),

needs (gear, name, why) as (
    select gear, 'hooks_per_set', 'counts hooks' from gears where effort_unit = 'hooks'
    union all
    select gear, if(has_own_unit, effort_unit, 'sets'), 'counts ' || effort_unit from gears
    union all
    select gear, unnest(['species', 'pounds']), 'has a target rule' from gears
    where min_shark_share + min_target_share > 0
),

logbook as (
    select profile.* replace (codes.gear as gear)
    from {{ ref('stg_logbook_profile') }} as profile
    inner join {{ ref('stg_codes') }} as codes
        on codes.kind = 'fishery' and profile.gear = codes.code
),

lacking as (
    select files.file_number, files.file, needs.*
    from files
    cross join needs
    where files.feed = 'logbook' and not {{ has_column('needs.name') }}
),

catch as (
    select files.*, profile.* exclude (file_number), units.catch_unit
    from {{ ref('stg_catch_profile') }} as profile
    inner join files using (file_number)
    inner join {{ ref('stg_codes') }} as codes
        on codes.kind = 'species' and profile.species = codes.code
    inner join {{ ref('stg_catch_units') }} as units on codes.name = units.species
),

observer_files as (
    select *, json_contains(columns_found, '"set_number"') as numbers_sets from files
    where feed in ('observer_sets', 'observer_catch')
)

select
    if(lacking.name = 'hooks_per_set', 'missing_hooks_column', 'missing_columns') as check_name,
    sum(logbook.row_count) as rows_affected,
    format(
        '{}, line {}: gear {} {}, but the file has no column {}.',
        lacking.file, min(logbook.first_line), gear, lacking.why, lacking.name
    ) || case
        -- Beside gears of the workspace's own, a built-in one may well be a stray.
        when gears.is_built_in and not (select bool_and(others.is_built_in) from gears as others)
            then
                ' That is a built-in code of ' || gears.fishery || '. To leave its trips out, set '
                || '`fisheries: {' || gears.fishery || ': {estimate: false}}` in bycatch.yml, or '
                || '`preset: general` for no built-in codes at all. Otherwise add the column.'
        else ''
    end as detail
from logbook
inner join lacking using (file_number, gear)
inner join gears using (gear)
group by lacking.file, gear, lacking.why, lacking.name, gears.fishery, gears.is_built_in
union all
select
    'missing_columns',
    rows_read,
    format('{}: catch_unit is {}, so it needs a column weight.', file, min(catch_unit))
from catch
where catch_unit <> 'animals' and not json_contains(columns_found, '"weight"')
group by file, rows_read
union all
select
    'missing_columns',
    rows_read,
    format('{}: no column set_number, though other observer files number their sets.', file)
from observer_files
qualify not numbers_sets and bool_or(numbers_sets) over ()
union all
select
    'missing_columns',
    count(*),
    format(
        '{}: no column set_number, though trip {} has several rows.', min(file), min(trip_id)
    )
from {{ ref('stg_observer_sets') }}
inner join observer_files using (file_number)
where not numbers_sets and (is_copy or starts_with(fault, 'conflicts'))
union all
select 'trips_not_screened', sum(row_count), fishery from gears
inner join logbook using (gear)
where lacks_its_shark_rule
group by fishery
union all
select
    'empty_values',
    sum(row_count - rows_with_count),
    format('{}: an empty count is taken as 1', file)
from catch
where
    is_readable
    and catch_unit = 'animals'
    and list_has_any(columns_found::varchar[], ['count', 'weight'])
group by file
union all
select
    'empty_values',
    sum(row_count - rows_with_pounds),
    'logbook: empty pounds add nothing to the trip''s weight'
from {{ ref('stg_logbook_profile') }}
where is_readable and exists (select 1 from gears where min_shark_share + min_target_share > 0)
