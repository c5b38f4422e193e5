with meanings as (
    select * from {{ ref('stg_code_meanings') }}
    where is_in_force
),

logbook as (
    select gear, region, if(region is null, area, null) as area, species, count(*) as row_count
    from {{ source('raw', 'logbook') }}
    group by all
),

sets as (
    select gear, region, {{ set_area(ref('stg_settings')) }} as area, count(*) as row_count
    from {{ source('raw', 'observer_sets') }}
    group by all
),

catch as (
    select species, disposition, count(*) as row_count
    from {{ source('raw', 'observer_catch') }}
    group by all
),

settings as (
    select * from {{ source('raw', 'settings') }}
),

group_members as (
    select species from {{ source('raw', 'lookup_species_groups') }}
),

-- Each row of a source gives one use per column that holds a code.
uses (feed, kind, code, row_count) as (
    select
        'logbook',
        unnest(['fishery', 'region', 'area', 'species']),
        unnest([gear, region, area, species]),
        row_count
    from logbook
    union all
    select
        'observer_sets',
        unnest(['fishery', 'region', 'area']),
        unnest([gear, region, area]),
        row_count
    from sets
    union all
    select
        'observer_catch',
        unnest(['species', 'disposition']),
        unnest([species, disposition]),
        row_count
    from catch
    union all
    select 'annual_effort', unnest(['fishery', 'region']), unnest([fishery, region]), 1
    from {{ source('raw', 'annual_effort') }}
    union all
    select 'post_release_mortality', unnest(['fishery', 'species']), unnest([fishery, species]), 1
    from {{ source('raw', 'post_release_mortality') }}
    union all
    select
        'reported_discards',
        unnest(['fishery', 'region', 'species']),
        unnest([fishery, region, species]),
        1
    from {{ source('raw', 'reported_discards') }}
    union all
    select 'species_groups', 'species', species, 1 from group_members
    union all
    select 'settings', 'species', unnest((settings -> 'species')::varchar[]), 1 from settings
    union all
    select
        'settings', 'species', unnest(json_extract_string(settings, '$.fisheries.*.target[*]')), 1
    from settings
    union all
    select 'settings', 'fishery', unnest(json_keys(settings -> 'fisheries')), 1 from settings
),

per_feed as (
    select feed, kind, code, sum(row_count)::bigint as row_count
    from uses
    where code is not null
    group by all
),

written as (
    select
        kind,
        code,
        {{ code_key('code') }} as code_key,
        bool_or(feed = 'logbook') as in_logbook,
        bool_or(feed in ('observer_catch', 'reported_discards')) as is_in_catch,
        list({ 'feed': feed, 'row_count': row_count } order by feed) as feeds
    from per_feed
    group by all
),

-- A region can have any name. Those that an area leads to fix its spelling.
regions as (
    select name from meanings where kind = 'area'
    union
    select 'combined'
),

known as (
    select kind, code_key, code, name, is_implied from meanings
    union all
    select 'region', {{ code_key('name') }}, name as code, name, true from regions
),

-- A fishery's name, used as a gear, stands for the fishery's first gear code.
first_gears as (
    select name, first(code order by file_number nulls first, line, code) as code
    from meanings
    where kind = 'fishery' and not is_implied
    group by all
),

resolved as (
    select
        written.kind,
        written.code,
        written.code_key,
        written.feeds,
        written.in_logbook,
        written.is_in_catch,
        known.name as known_name,
        case when known.is_implied then first_gears.code else known.code end as known_code,
        first(written.code) over (
            partition by written.kind, written.code_key
            order by written.code <> written.code_key, written.code
        ) as own_name
    from written
    left join known on written.kind = known.kind and written.code_key = known.code_key
    left join first_gears on known.kind = 'fishery' and known.name = first_gears.name
)

select
    kind,
    code,
    case kind
        when 'area' then known_name
        when 'disposition' then coalesce(known_name, 'unknown')
        else coalesce(known_name, own_name)
    end as name,
    -- Spellings of one gear must be one key. It is one that the logbook uses.
    case
        when kind = 'fishery'
            then first(code) over (
                partition by kind, coalesce(known_code, own_name)
                order by not in_logbook, code <> coalesce(known_code, own_name), code
            )
    end as gear,
    known_name is not null as is_known,
    is_in_catch,
    feeds
from resolved
