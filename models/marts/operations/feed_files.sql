with file_hashes as (
    select file_number, sha256 from {{ ref('stg_file_hashes') }}
)

select
    feed,
    file,
    sha256,
    rows_read,
    rows_read - rows_replaced - rows_repeated - rows_rejected as rows_used,
    rows_replaced + rows_repeated as rows_superseded,
    rows_rejected
from {{ ref('int_file_counts') }}
inner join file_hashes using (file_number)
order by file_number
