with sets as (
    select *, {{ set_area(ref('stg_settings')) }} as placing_area
    from {{ source('raw', 'observer_sets') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

fisheries as (
    select * from {{ ref('stg_fisheries') }}
),

typed as (
    select
        sets.file_number,
        sets.line,
        sets.trip_id,
        sets.set_number,
        sets.vessel_id,
        sets.set_date,
        year(sets.set_date)::integer as year,
        coalesce(month(sets.set_date), 0)::tinyint as month,
        '' as by_text,
        fisheries.fishery,
        coalesce(sets.program, 'commercial') as program,
        coalesce(regions.name, areas.name) as region,
        sets.placing_area as area,
        if(sets.region is null and sets.area is null, sets.longitude, null) as longitude,
        case fisheries.effort_unit when 'hooks' then sets.hooks when 'sets' then 1 end as effort,
        case
            when sets.fault is not null then sets.fault
            when sets.region is null and sets.placing_area is null
                then 'no region, area, or latitude and longitude'
            when regions.name = 'combined' then 'region cannot be combined, which is all regions'
            when fisheries.effort_unit = 'hooks' and coalesce(sets.hooks, 0) = 0
                then 'hooks is missing or 0'
        end as fault
    from sets
    left join codes as gears on gears.kind = 'fishery' and sets.gear = gears.code
    left join codes as regions on regions.kind = 'region' and sets.region = regions.code
    left join codes as areas on areas.kind = 'area' and sets.placing_area = areas.code
    left join fisheries on gears.name = fisheries.fishery
)

{{ judge_copies(
    'typed',
    key='trip_id, set_number',
    content='vessel_id, set_date, fishery, program, region, area, effort'
) }}
