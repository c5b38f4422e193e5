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
    select code, name from codes
    where kind = 'species'
),

dispositions as (
    select code, name from codes
    where kind = 'disposition'
)

select
    catch.file_number,
    catch.line,
    catch.trip_id,
    catch.set_number,
    species.name as species,
    coalesce(dispositions.name, 'unknown') as disposition,
    case coalesce(dispositions.name, 'unknown')
        when 'discarded_dead' then 'dead'
        when 'discarded_alive' then 'live'
        when 'unknown' then (select nullif(settings.unknown_disposition, 'ignore') from settings)
    end as fate,
    coalesce(catch.count, 1) as animals,
    catch.count is null as has_no_count,
    catch.fault
from catch
left join species on catch.species = species.code
left join dispositions on catch.disposition = dispositions.code
