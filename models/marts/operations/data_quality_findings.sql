select check_name, detail, rows_affected from {{ ref('int_feed_findings') }}
union all
select check_name, detail, rows_affected from {{ ref('int_estimate_findings') }}
union all
select check_name, detail, rows_affected from {{ ref('int_index_fit_findings') }}
order by all
