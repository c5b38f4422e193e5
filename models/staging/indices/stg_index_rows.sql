{{ config(materialized='ephemeral') }}

select
    * exclude (month, latitude, longitude, catches, target_among),
    case when month between 1 and 12 then floor(month)::integer end as month,
    case when latitude between -90 and 90 then latitude end as latitude,
    case when longitude between -180 and 360 then longitude end as longitude,
    case
        when month not between 1 and 12 then 'month'
        when latitude not between -90 and 90 then 'latitude'
        when longitude not between -180 and 360 then 'longitude'
    end as unread_column,
    -- A complex with one species unknown is unknown.
    case when list_count(catches) = len(catches) then list_sum(catches) end as reported_catch,
    case
        when list_count(target_among) = len(target_among) then list_sum(target_among)
    end as target_total
from {{ source('raw', 'index_rows') }}
