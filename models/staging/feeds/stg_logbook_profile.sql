-- One pass over the rows gives the codes and the checks all that they need to count.

select
    file_number,
    gear,
    region,
    if(region is null, area, null) as area,
    species,
    coalesce(year(land_date), year) as year,
    fault is null as is_readable,
    count(*) as row_count,
    count(pounds) as rows_with_pounds,
    min(line) as first_line
from {{ source('raw', 'logbook') }}
group by all
