-- How a kept trip that is split shares out its effort: by each row's own, or else by the pounds
-- landed, or else equally.

with trips as (
    select trip_id, gear, fishery, kept.year, kept.month, fisheries.effort_unit
    from {{ ref('int_trips') }} as kept
    semi join {{ ref('int_mixed_trips') }} using (trip_id)
    inner join {{ ref('stg_fisheries') }} as fisheries using (fishery)
    where kept.exclusion_reason is null and fisheries.splits_trips
),

parts as (
    select
        trip_id,
        gear,
        fishery,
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
    row_number() over (
        trip order by size desc, region asc, year asc, month asc, {{ by_values() }} asc
    ) = 1 as is_main
from parts
window trip as (partition by trip_id, gear)
qualify count(*) over trip > 1 and share > 0
