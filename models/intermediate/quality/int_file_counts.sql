with unused as (
    select file_number, false as is_copy from {{ ref('int_rejections') }}
    union all
    select file_number, is_copy from {{ ref('stg_observer_sets') }} where is_copy
    union all
    select file_number, is_copy from {{ ref('int_unused_figures') }} where is_copy
)

select
    files.* exclude (rows_current),
    files.rows_read - files.rows_current as rows_replaced,
    count(*) filter (unused.is_copy) as rows_repeated,
    count(*) filter (not unused.is_copy) as rows_rejected
from {{ ref('stg_file_sizes') }} as files
left join unused using (file_number)
group by all
