{{ config(materialized='ephemeral') }}

with uses as (
    select * from {{ ref('stg_code_uses') }}
    inner join {{ ref('stg_codes') }} using (kind, code)
),

uses_the_list as (
    select bool_or(is_known) from uses
    where kind = 'species' and feed <> 'logbook'
),

named_species as (
    select name from uses
    where kind = 'species' and feed = 'settings'
),

fleet_regions as (
    select name from uses
    where kind in ('area', 'region') and feed <> 'reported_discards' and name <> 'combined'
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
        format('{} in {}', code, feed) as detail,
        -- It could be another spelling of a listed species only if the fishery has such species.
        kind = 'species' and feed <> 'logbook' and not (select * from uses_the_list) as is_minor
    from uses
    where
        not is_known
        and kind <> 'region'
        and feed <> 'settings'
        and (kind, feed) <> ('fishery', 'reported_discards')
        and not (kind = 'species' and name in (select * from named_species))
        -- Landings are told apart only by the shark rule.
        and (
            (kind, feed) <> ('species', 'logbook')
            or (select bool_or(min_shark_share > 0) from {{ ref('int_fishery_gears') }})
        )
)

select * from unknown_codes
union all
-- A misspelt region would take its discards out of the real region's total.
select 'unknown_regions', row_count, format('{} in {}', code, feed), false
from uses
where
    kind = 'region'
    and feed = 'reported_discards'
    and not is_known
    and name not in (select * from fleet_regions)
    and exists (select 1 from fleet_regions)
union all
select
    'unknown_dispositions',
    sum(catch.row_count),
    'empty or written as unknown in observer_catch',
    false
from {{ ref('stg_catch_profile') }} as catch
where
    is_readable
    and (
        disposition is null
        or disposition in (
            select code from uses
            where kind = 'disposition' and is_known and name = 'unknown'
        )
    )
