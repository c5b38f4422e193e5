-- A trip's effort repeats on each of its rows, so rows that differ only in their catch become one.

select
    trip_id,
    gear,
    vessel_id,
    land_date,
    year,
    month,
    by_text,
    days_away,
    sets,
    hooks_per_set,
    own_effort,
    region,
    fault is not null as is_rejected,
    coalesce(sum(if(is_shark, pounds, 0)), 0) as shark_pounds,
    coalesce(sum(pounds), 0) as pounds,
    count(*)::integer as row_count
from {{ ref('stg_logbook') }}
where trip_id is not null
group by all
