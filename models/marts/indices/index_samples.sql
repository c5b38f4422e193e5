{{ config(tags=['needs_indices']) }}

select
    index_name,
    year,
    source,
    month,
    count(*) as n,
    count(*) filter (catch > 0) as positives,
    sum(catch) as catch,
    sum(effort) as effort,
    {{ count_vessels() }} as vessels
from {{ ref('int_index_used_rows') }}
group by index_name, year, source, month
order by all
