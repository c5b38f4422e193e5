{{ config(materialized='view') }}

with catch as (
    select * from {{ source('raw', 'observer_catch') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

settings as (
    select * from {{ ref('stg_settings') }}
),

species as (
    {{ names_of('species') }}
),

fates (disposition, fate) as (
    select 'discarded_dead', 'dead'
    union all
    select 'discarded_alive', 'live'
    union all
    select 'unknown', nullif(unknown_disposition, 'ignore') from settings
),

dispositions as (
    select codes.code, min(codes.name) as name, min(fates.fate) as fate
    from codes
    left join fates on codes.name = fates.disposition
    where codes.kind = 'disposition'
    group by codes.code
)

select
    catch.file_number,
    catch.line,
    catch.trip_id,
    coalesce(spellings.set_number, catch.set_number, {{ only_set(ref('stg_feed_files')) }})
        as set_number,
    species.name as species,
    coalesce(dispositions.name, 'unknown') as disposition,
    if(
        dispositions.name is null,
        (select fates.fate from fates where fates.disposition = 'unknown'),
        dispositions.fate
    ) as fate,
    -- A row without a count is one animal. A row without a weight is unknown.
    coalesce(catch.amount, (select 1 from settings where settings.catch_unit = 'animals'))
        as animals,
    catch.amount is null as has_no_count,
    catch.fault
from catch
left join {{ ref('stg_set_spellings') }} as spellings
    on catch.trip_id = spellings.trip_id and catch.set_number = spellings.written
left join species on catch.species = species.code
left join dispositions on catch.disposition = dispositions.code
