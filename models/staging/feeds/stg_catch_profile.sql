select
    file_number,
    species,
    disposition,
    fault is null as is_readable,
    count(*) as row_count,
    count(amount) as rows_with_amount
from {{ source('raw', 'observer_catch') }}
group by all
