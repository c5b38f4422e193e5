{{ config(materialized='view') }}

select
    trips.* replace (
        coalesce(shares.region, trips.region) as region,
        coalesce(shares.year, trips.year) as year,
        coalesce(shares.month, trips.month) as month,
        coalesce(shares.by_text, trips.by_text) as by_text,
        trips.sets * coalesce(shares.share, 1) as sets,
        trips.effort * coalesce(shares.share, 1) as effort
    ),
    coalesce(shares.share, 1) as share,
    coalesce(shares.is_main, true) as is_main
from {{ ref('int_trips') }} as trips
left join {{ ref('int_trip_shares') }} as shares using (trip_id, gear)
