-- What stops a refresh.

with files as (
    select * from {{ ref('int_file_counts') }}
),

rejections as (
    select * from {{ ref('int_rejections') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

meanings as (
    select * from {{ ref('stg_code_meanings') }}
),

fisheries as (
    select * from {{ ref('stg_fisheries') }}
),

-- Superseded rows do not count, or sending files again would dilute the share.
feeds as (
    select
        feed,
        sum(rows_rejected) as rejected,
        sum(rows_read - rows_replaced - rows_repeated) as row_count
    from files
    where folder = 'feeds'
    group by all
),

too_many_rejected_rows as (
    select
        feeds.rejected as rows_affected,
        format(
            '{}: {} of {} rows were rejected, which is above max_rejected_share ({}).',
            feeds.feed, feeds.rejected, feeds.row_count, settings.max_rejected_share
        ) as detail
    from feeds
    inner join settings on feeds.rejected / nullif(feeds.row_count, 0) > settings.max_rejected_share
),

bad_lookups as (
    select format('{}, line {}: {}.', file, line, reason) as detail
    from rejections
    where folder = 'lookups'
    union all
    select
        format(
            '{}, line {}: ''{}'' already means {}.',
            files.file, later.line, later.code, earlier.name
        )
    from meanings as later
    inner join meanings as earlier
        on later.kind = earlier.kind and later.code_key = earlier.code_key and earlier.is_in_force
    inner join files on later.file_number = files.file_number
    where later.name <> earlier.name
    union all
    select format('{}, line {}: combined is all regions, not one.', files.file, meanings.line)
    from meanings
    inner join files using (file_number)
    where meanings.kind = 'area' and lower(meanings.name) = 'combined'
    union all
    select format('lookups/gears: {} needs one effort_unit and one rate_per.', fishery)
    from fisheries
    where not has_one_unit
),

hook_gears as (
    select codes.gear
    from {{ ref('stg_codes') }} as codes
    inner join fisheries on codes.name = fisheries.fishery
    where codes.kind = 'fishery' and fisheries.effort_unit = 'hooks'
),

missing_hooks_column as (
    select
        count(*) as rows_affected,
        format(
            '{}, line {}: gear {} counts hooks, but the file has no column hooks_per_set.',
            files.file, min(logbook.line), logbook.gear
        ) as detail
    from {{ ref('stg_logbook') }} as logbook
    inner join files using (file_number)
    semi join hook_gears using (gear)
    where files.feed = 'logbook' and not json_contains(files.columns_found, '"hooks_per_set"')
    group by files.file, logbook.gear
)

select 'too_many_rejected_rows' as check_name, rows_affected::bigint as rows_affected, detail
from too_many_rejected_rows
union all
select distinct 'bad_lookups', 1, detail from bad_lookups
union all
select 'missing_hooks_column', rows_affected, detail from missing_hooks_column
