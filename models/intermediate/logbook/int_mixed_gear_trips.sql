select
    trip_id,
    min(first_region) as first_region,
    max(last_region) as last_region,
    sum(shark_pounds) as shark_pounds,
    sum(pounds) as pounds,
    bool_or(has_rejected_row) as has_rejected_row
from {{ ref('int_trip_gears') }}
where
    trip_id in (
        select trips.trip_id from {{ ref('int_trip_gears') }} as trips
        group by all
        having count(*) > 1
    )
group by trip_id
