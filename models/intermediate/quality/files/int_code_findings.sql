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

unknown_codes as (
    select * from uses
    where not is_known and feed <> 'settings' and case kind
        when 'area' then name is null
        -- Reported discards may come from any fishery.
        when 'fishery' then feed <> 'reported_discards'
        -- Regions may have any name, but a misspelt one takes its discards out of the real total.
        when 'region'
            then
                feed = 'reported_discards'
                and name not in (select * from fleet_regions)
                and exists (select 1 from fleet_regions)
        when 'species'
            then
                -- With no built-in species and none of its own, a workspace has no list.
                exists (select 1 from {{ ref('stg_species') }})
                and name not in (select * from named_species)
                -- Landings are told apart only by the shark rule.
                and (
                    feed <> 'logbook'
                    or (select bool_or(min_shark_share > 0) from {{ ref('int_fishery_gears') }})
                )
        else true
    end
),

meanings as (
    select
        if(kind = 'area', 'region', kind) as named_kind,
        *,
        bool_or(file_number is null and not is_implied) over (partition by kind, name)
            as is_built_in
    from {{ ref('stg_code_meanings') }}
    where kind in ('area', 'fishery')
),

own_names as (
    select named_kind, name from meanings
    where not is_built_in
    union
    select 'region', name from fleet_regions
    anti join meanings using (name)
),

-- A code that another programme's lookup lacks may happen to be one of the US shark fisheries'.
built_in_uses as (
    select uses.*, sum(uses.row_count) over (partition by uses.feed, kind) as feed_rows
    from uses
    where uses.feed in ('logbook', 'observer_sets', 'annual_effort')
    qualify exists (
        select 1 from meanings
        where
            (meanings.kind, meanings.code_key) = (uses.kind, {{ code_key('uses.code') }})
            and meanings.is_in_force
            and meanings.file_number is null
            and not meanings.is_implied
            and meanings.named_kind in (select own_names.named_kind from own_names)
    )
)

select
    case kind
        when 'species' then 'unknown_species'
        when 'fishery' then 'unknown_gears'
        when 'area' then 'unknown_areas'
        when 'region' then 'unknown_regions'
        when 'disposition' then 'unknown_dispositions'
        when 'sex' then 'unknown_sexes'
    end as check_name,
    row_count as rows_affected,
    format('{} in {}', code, feed) as detail,
    -- It could be another spelling of a listed species only if the fishery has such species.
    kind = 'species' and feed <> 'logbook' and not (select * from uses_the_list) as is_minor
from unknown_codes
union all
select
    'built_in_codes',
    sum(row_count),
    format(
        '{} {} in {} ({:.0f}% of its rows) counts as {}, beside {} of your own',
        if(kind = 'area', kind, 'gear'),
        array_to_string(min(code, 8), ', ') || if(count(*) > 8, ' and more', ''),
        feed, 100 * sum(row_count) / feed_rows, name, if(kind = 'area', 'regions', 'fisheries')
    ),
    false
from built_in_uses
where kind = 'area' or name in (select fishery from {{ ref('stg_fisheries') }})
group by kind, feed, feed_rows, name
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
