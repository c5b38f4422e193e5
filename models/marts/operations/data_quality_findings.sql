with findings as (
    select * from {{ ref('int_feed_findings') }}
    union all by name
    select * from {{ ref('int_estimate_findings') }}
    union all by name
    select * from {{ ref('int_borrowing_findings') }}
    union all by name
    select * from {{ ref('int_model_findings') }}
    union all by name
    select * from {{ ref('int_length_findings') }}
    union all by name
    select * from {{ ref('int_fraction_findings') }}
    union all by name
    select * from {{ ref('int_link_findings') }}
    union all by name
    select * from {{ ref('int_effect_findings') }}
    union all by name
    select * from {{ ref('int_index_fit_findings') }}
)

select check_name, detail, rows_affected::bigint as rows_affected, is_minor is true as is_minor
from findings
order by all
