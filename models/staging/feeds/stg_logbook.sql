{{ config(materialized='view') }}

with logbook as (
    select
        *,
        -- Without a date, the first day of the month or year stands in. No rule uses the day.
        coalesce(land_date, make_date(year, coalesce(month, 1), 1)) as known_date,
        -- Before the joins, so that a check which reads only a sample is spared them.
        hash(known_date, vessel_id) % {{ sample_step(ref('stg_feed_files'), 'logbook') }} = 0
            as is_sampled
    from {{ source('raw', 'logbook') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

gears as (
    select
        codes.code, min(codes.gear) as gear, min(if(has_own_unit, effort_unit, null)) as own_unit
    from codes
    left join {{ ref('stg_fisheries') }} as fisheries on codes.name = fisheries.fishery
    where codes.kind = 'fishery'
    group by codes.code
),

areas as (
    {{ names_of('area') }}
),

regions as (
    {{ names_of('region') }}
),

sharks as (
    select distinct codes.code
    from codes
    inner join {{ ref('stg_species') }} as species on codes.name = species.species
    where codes.kind = 'species' and species.is_shark
)

select
    logbook.file_number,
    logbook.line,
    logbook.trip_id,
    logbook.vessel_id,
    logbook.known_date as land_date,
    logbook.land_date is not null as has_date,
    logbook.depart_date,
    {{ fishing_year('logbook.land_date', 'logbook.year') }} as year,
    coalesce(logbook.month, month(logbook.land_date), 0)::tinyint as month,
    logbook.by_text,
    -- Both the day of departure and that of landing count, so no trip is shorter than a day.
    coalesce(
        case when logbook.days_away = 0 then 1 else logbook.days_away end,
        logbook.land_date - logbook.depart_date + 1
    ) as days_away,
    gears.gear,
    coalesce(logbook.area, logbook.region) as area,
    if(logbook.region is null, areas.name, regions.name) as region,
    logbook.sets,
    logbook.hooks_per_set,
    logbook.efforts[gears.own_unit] as own_effort,
    logbook.species,
    sharks.code is not null as is_shark,
    logbook.pounds,
    logbook.metrics,
    logbook.is_sampled,
    case
        when logbook.fault is not null then logbook.fault
        when logbook.land_date is null and logbook.year is null then 'land_date is missing'
        when logbook.depart_date > logbook.land_date then 'depart_date is after land_date'
        when if(logbook.region is null, areas.name, regions.name) = 'combined'
            then 'region cannot be combined, which is all regions'
    end as fault
from logbook
cross join {{ settings('year_starts', 'years_to_its_name') }}
left join gears on logbook.gear = gears.code
left join areas on logbook.area = areas.code
left join regions on logbook.region = regions.code
left join sharks on logbook.species = sharks.code
