{{ config(tags=['gate']) }}

select
    file_number,
    folder,
    feed,
    file,
    columns_found,
    rows_read > 0 as has_rows,
    -- Checks for wholesale faults read one in so many of a feed's trips: at most 200,000 rows.
    (2 ^ ceil(log2(greatest(sum(rows_current) over alike / 200000, 1))))::ubigint as sample_step
from {{ source('raw', 'feed_files') }}
window alike as (partition by folder, feed)
