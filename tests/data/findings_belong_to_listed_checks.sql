-- A finding of an unlisted check would be missing from data_quality.

select * from {{ ref('data_quality_findings') }}
anti join {{ ref('quality_checks') }} using (check_name)
