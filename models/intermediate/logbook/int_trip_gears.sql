-- A trip's effort repeats on each of its rows, so it is counted once per trip and gear.

with logbook as (
    select * from {{ ref('stg_logbook') }}
)

select
    trip_id,
    gear,
    min(vessel_id) as vessel_id,
    year(max(land_date))::integer as year,
    year(min(land_date)) < year(max(land_date)) as is_in_two_years,
    max(days_away) as days_away,
    min(coalesce(sets, 0)) as fewest_sets,
    max(sets) as sets,
    min(coalesce(hooks_per_set, 0)) as fewest_hooks_per_set,
    max(hooks_per_set) as hooks_per_set,
    min(region) as first_region,
    max(region) as last_region,
    count(region) < count(*) as has_unknown_area,
    coalesce(sum(if(is_shark, pounds, 0)), 0) as shark_pounds,
    coalesce(sum(pounds), 0) as pounds,
    (count(*) - count(fault))::integer as good_rows,
    count(fault) > 0 as has_rejected_row
from logbook
where trip_id is not null
group by trip_id, gear
