{{ config(materialized='view') }}

with logbook as (
    select * from {{ source('raw', 'logbook') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

gears as (
    select code, gear from codes
    where kind = 'fishery'
),

areas as (
    select code, name as region from codes
    where kind = 'area'
),

sharks as (
    select codes.code
    from codes
    inner join {{ ref('stg_species') }} as species on codes.name = species.species
    where codes.kind = 'species' and species.is_shark
)

select
    logbook.file_number,
    logbook.line,
    logbook.trip_id,
    logbook.vessel_id,
    logbook.land_date,
    coalesce(month(logbook.land_date), 0)::tinyint as month,
    '' as by_text,
    -- Both the day of departure and that of landing count, so no trip is shorter than a day.
    coalesce(
        case when logbook.days_away = 0 then 1 else logbook.days_away end,
        logbook.land_date - logbook.depart_date + 1
    ) as days_away,
    gears.gear,
    logbook.area,
    areas.region,
    logbook.sets,
    logbook.hooks_per_set,
    logbook.species,
    sharks.code is not null as is_shark,
    logbook.pounds,
    coalesce(
        logbook.fault,
        case when logbook.depart_date > logbook.land_date then 'depart_date is after land_date' end
    ) as fault
from logbook
left join gears on logbook.gear = gears.code
left join areas on logbook.area = areas.code
left join sharks on logbook.species = sharks.code
