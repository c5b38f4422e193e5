select
    rejections.feed,
    rejections.file,
    rejections.line,
    rejections.reason,
    written.row_text::varchar as row_text
from {{ ref('int_rejections') }} as rejections
left join {{ ref('rejected_text') }} as written using (file_number, line)
order by all
