with sets as (
    select *, {{ set_area() }} as placing_area
    from {{ source('raw', 'observer_sets') }}
),

codes as (
    select * from {{ ref('stg_codes') }}
),

typed as (
    select
        sets.file_number,
        sets.line,
        sets.trip_id,
        coalesce(sets.set_number, {{ only_set(ref('stg_feed_files')) }}) as set_number,
        sets.vessel_id,
        sets.set_date,
        {{ fishing_year('sets.set_date', 'sets.year') }} as year,
        sets.year as written_year,
        coalesce(sets.month, month(sets.set_date), 0)::tinyint as month,
        sets.by_text,
        fisheries.fishery,
        coalesce(sets.program, 'commercial') as program,
        coalesce(regions.name, areas.name) as region,
        sets.placing_area as area,
        if(sets.region is null and sets.area is null, sets.longitude, null) as longitude,
        case fisheries.effort_unit
            when 'hooks' then sets.hooks
            when 'sets' then 1
            else sets.efforts[fisheries.effort_unit]
        end as effort,
        coalesce(sets.sampled_share, 1) as sampled_share,
        sets.logbook_trip_id,
        case
            when sets.fault is not null then sets.fault
            when sets.set_date is null and sets.year is null then 'set_date is missing'
            when sets.region is null and sets.placing_area is null
                then 'no region, area, or latitude and longitude'
            when coalesce(regions.name, areas.name) = 'combined'
                then 'region cannot be combined, which is all regions'
            when fisheries.effort_unit = 'hooks' and coalesce(sets.hooks, 0) = 0
                then 'hooks is missing or 0'
            when fisheries.has_own_unit and sets.efforts[fisheries.effort_unit] is null
                then fisheries.effort_unit || ' is missing'
        end as fault
    from sets
    cross join {{ settings('year_starts', 'years_to_its_name') }}
    left join codes as gears on gears.kind = 'fishery' and sets.gear = gears.code
    left join codes as regions on regions.kind = 'region' and sets.region = regions.code
    left join codes as areas on areas.kind = 'area' and sets.placing_area = areas.code
    left join {{ ref('stg_fisheries') }} as fisheries on gears.name = fisheries.fishery
)

{{ mark_copies(
    'typed',
    key='trip_id, set_number',
    content='vessel_id, set_date, year, month, by_text, fishery, program, region, area, effort, '
    ~ 'sampled_share'
) }}
