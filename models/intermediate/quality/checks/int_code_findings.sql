{{ config(materialized='ephemeral') }}

with uses as (
    select kind, code, is_known, unnest(feeds, recursive := true) from {{ ref('stg_codes') }}
),

-- Reported discards may come from any fishery, and regions may have any name.
unknown_codes as (
    select
        case kind
            when 'species' then 'unknown_species'
            when 'fishery' then 'unknown_gears'
            when 'area' then 'unknown_areas'
            when 'disposition' then 'unknown_dispositions'
        end as check_name,
        row_count as rows_affected,
        format('{} in {}', code, feed) as detail
    from uses
    where
        not is_known
        and kind <> 'region'
        and feed <> 'settings'
        and (kind, feed) <> ('fishery', 'reported_discards')
)

select * from unknown_codes
union all
select
    'unknown_dispositions',
    count(*) - (
        select coalesce(sum(unknown_codes.rows_affected), 0) from unknown_codes
        where unknown_codes.check_name = 'unknown_dispositions'
    ),
    'empty or written as unknown in observer_catch'
from {{ ref('stg_observer_catch') }}
where fault is null and disposition = 'unknown'
