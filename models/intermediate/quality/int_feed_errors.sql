-- What stops a refresh.

select findings.check_name, findings.rows_affected, findings.detail
from {{ ref('int_feed_findings') }} as findings
inner join {{ ref('quality_checks') }} as checks using (check_name)
where checks.severity = 'error'
