select
    rejections.feed,
    rejections.origin_file as file,
    rejections.origin_line as line,
    rejections.reason,
    written.row_text::varchar as row_text,
    rejections.query_row
from {{ ref('int_rejections') }} as rejections
left join {{ ref('rejected_text') }} as written
    on rejections.file_number = written.file_number and rejections.line = written.line
order by all
