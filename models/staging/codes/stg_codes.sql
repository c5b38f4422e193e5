{{ config(tags=['gate']) }}

with meanings as (
    select * from {{ ref('stg_code_meanings') }}
    where is_in_force
),

written as (
    select
        kind,
        code,
        {{ code_key('code') }} as code_key,
        bool_or(feed = 'logbook') as in_logbook,
        bool_or(feed in ('observer_catch', 'reported_discards')) as is_in_catch
    from {{ ref('stg_code_uses') }}
    group by all
),

-- With no area listed, each is a region.
listed_areas as (
    select count(*) = 0 as areas_are_regions from meanings
    where kind = 'area'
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
        written.in_logbook,
        written.is_in_catch,
        known.name as known_name,
        case when known.is_implied then first_gears.code else known.code end as known_code,
        if(written.kind = 'area' and areas_are_regions, 'region', written.kind) as named_kind,
        first(written.code) over (
            partition by named_kind, written.code_key
            order by written.code <> written.code_key, written.code
        ) as own_name
    from written
    cross join listed_areas
    left join known on written.kind = known.kind and written.code_key = known.code_key
    left join first_gears on known.kind = 'fishery' and known.name = first_gears.name
)

select
    kind,
    code,
    case named_kind
        when 'area' then known_name
        when 'sex' then coalesce(known_name, 'unknown')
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
    is_in_catch
from resolved
