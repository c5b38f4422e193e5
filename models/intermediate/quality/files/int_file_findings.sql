{{ config(materialized='ephemeral') }}

with files as (
    select * from {{ ref('int_file_counts') }}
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
)

select
    'too_many_rejected_rows' as check_name,
    feeds.rejected as rows_affected,
    format(
        '{}: {} of {} rows were rejected, which is above max_rejected_share ({}).',
        feeds.feed, feeds.rejected, feeds.row_count, settings.max_rejected_share
    ) as detail
from feeds
inner join {{ settings('max_rejected_share') }} as settings
    on feeds.rejected / nullif(feeds.row_count, 0) > settings.max_rejected_share
union all
select check_name, 1, detail from {{ ref('stg_notes') }}
where check_name <> 'split_years'  -- int_fishing_year_findings has these
union all
select 'rejected_rows', rows_rejected, file from files
union all
select 'superseded_rows', rows_replaced, file from files
union all
select 'repeated_rows', rows_repeated, file from files
