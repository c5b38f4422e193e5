{{ config(tags=['needs_indices']) }}

with located as (
    select * replace (floor(latitude)::integer as latitude, floor(longitude)::integer as longitude)
    from {{ ref('int_index_used_rows') }}
    where latitude is not null and longitude is not null
)

select
    index_name,
    latitude,
    longitude,
    count(*) as n,
    sum(catch) as catch,
    sum(effort) as effort,
    avg(cpue) as nominal,
    {{ count_vessels() }} as vessels
from located
group by index_name, latitude, longitude
order by all
