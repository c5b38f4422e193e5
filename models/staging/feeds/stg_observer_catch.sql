{{ config(materialized='view') }}

with catch as (
    select * from {{ source('raw', 'observer_catch') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

settings as (
    select * from {{ settings('unknown_disposition') }}
),

species as (
    select codes.code, min(codes.name) as name, min(units.catch_unit) = 'animals' as is_counted
    from codes
    inner join {{ ref('stg_catch_units') }} as units on codes.name = units.species
    where codes.kind = 'species'
    group by codes.code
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
    catch.condition,
    -- A counted row without a count is one animal. A weighed row without a weight is unknown.
    if(species.is_counted, coalesce(catch.count, 1), catch.count)::double as number,
    if(species.is_counted or (catch.weight is null and number = 0), number, catch.weight)
        as animals,
    coalesce(catch.raising_factor, 1) as raising_factor,
    catch.fault || if(
        regexp_matches(catch.fault, '^count ''[^'']*'' is not a whole number$'),
        ' (for counts that are raised already, set `feeds: {observer_catch: {raised: true}}`)',
        ''
    ) as fault
from catch
left join {{ ref('stg_set_spellings') }} as spellings
    on catch.trip_id = spellings.trip_id and catch.set_number = spellings.written
left join species on catch.species = species.code
left join dispositions on catch.disposition = dispositions.code
