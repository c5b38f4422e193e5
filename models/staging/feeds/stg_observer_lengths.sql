{{ config(materialized='view') }}

with lengths as (
    select * from {{ source('raw', 'observer_lengths') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

species as (
    {{ names_of('species') }}
),

sexes as (
    {{ names_of('sex') }}
),

dispositions as (
    {{ names_of('disposition') }}
),

typed as (
    select
        lengths.file_number,
        lengths.line,
        lengths.trip_id,
        coalesce(spellings.set_number, lengths.set_number, {{ only_set(ref('stg_feed_files')) }})
            as set_number,
        species.name as species,
        coalesce(sexes.name, 'unknown') as sex,
        lengths.length,
        coalesce(lengths.count, 1) as count,
        lengths.weight,
        dispositions.name as disposition,
        lengths.fault
    from lengths
    left join {{ ref('stg_set_spellings') }} as spellings
        on lengths.trip_id = spellings.trip_id and lengths.set_number = spellings.written
    left join species on lengths.species = species.code
    left join sexes on lengths.sex = sexes.code
    left join dispositions on lengths.disposition = dispositions.code
)

select
    * exclude (fault),
    case
        when fault is not null then fault
        when set_number is null then 'set_number is missing'
        when length = 0 then 'length is 0'
    end as fault
from typed
