-- One pass over the rows gives the codes and the checks all that they need to count.

select
    file_number,
    gear,
    region,
    if(region is null, area, null) as area,
    species,
    {{ fishing_year('land_date', 'logbook.year') }} as year,
    logbook.year as written_year,
    if(logbook.year is null, null, last_day(land_date)) as dated_month,
    fault is null as is_readable,
    count(*) as row_count,
    count(pounds) as rows_with_pounds,
    min(line) as first_line
from {{ source('raw', 'logbook') }} as logbook
cross join {{ settings('year_starts', 'years_to_its_name') }}
group by all
