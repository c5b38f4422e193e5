-- How a trip that is split shares out its effort: by each row's own, or else by the pounds landed,
-- or else equally.

with gears as (
    select distinct codes.gear, fisheries.effort_unit
    from {{ ref('stg_codes') }} as codes
    inner join {{ ref('stg_fisheries') }} as fisheries on codes.name = fisheries.fishery
    where codes.kind = 'fishery' and fisheries.splits_trips
),

trips as (
    select trip_id, gear, mixed.year, mixed.month, gears.effort_unit
    from {{ ref('int_mixed_trips') }} as mixed
    inner join gears using (gear)
),

parts as (
    select
        trip_id,
        gear,
        reports.region,
        reports.by_text,
        if(effort_is_per_row, reports.year, trips.year) as year,
        if(effort_is_per_row, reports.month, trips.month) as month,
        coalesce(sum(
            case
                when not effort_is_per_row then pounds
                when effort_unit = 'hooks' then row_count * sets * hooks_per_set
                when effort_unit = 'sets' then row_count * sets
                else row_count * own_effort
            end
        ), 0) as size
    from {{ ref('int_trip_reports') }} as reports
    inner join trips using (trip_id, gear)
    cross join {{ settings('effort_is_per_row') }}
    group by all
)

select
    * exclude (size),
    coalesce(size / nullif(sum(size) over trip, 0), 1 / count(*) over trip) as share,
    row_number() over (trip order by size desc, region asc, year asc, month asc, by_text asc) = 1
        as is_main
from parts
window trip as (partition by trip_id, gear)
qualify count(*) over trip > 1 and share > 0
