select
    file_number,
    species,
    disposition,
    fault is null as is_readable,
    count(*) as row_count,
    count(count) as rows_with_count
from {{ source('raw', 'observer_catch') }}
group by all
