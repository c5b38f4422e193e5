with files as (
    select * from {{ ref('stg_file_sizes') }}
),

rejected as (
    select file_number, count(*) as row_count from {{ ref('int_rejections') }}
    group by all
),

copies as (
    select file_number from {{ ref('stg_observer_sets') }} where is_copy
    union all
    select file_number from {{ ref('int_unused_figures') }} where is_copy
),

repeated as (
    select file_number, count(*) as row_count from copies
    group by all
)

select
    files.* exclude (rows_current),
    files.rows_read - files.rows_current as rows_replaced,
    coalesce(repeated.row_count, 0) as rows_repeated,
    coalesce(rejected.row_count, 0) as rows_rejected
from files
left join repeated on files.file_number = repeated.file_number
left join rejected on files.file_number = rejected.file_number
