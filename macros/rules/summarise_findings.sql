{# One row per check, with the twenty largest of its findings. The seed lists causes first. #}
{% macro summarise_findings(checks, findings) -%}
select
    checks.check_name,
    case
        when count(findings.detail) = 0 then 'pass'
        when bool_and(findings.is_minor) then 'note'
        else checks.severity
    end as result,
    coalesce(sum(findings.rows_affected), 0)::bigint as rows_affected,
    array_to_string(
        list(
            rtrim(findings.detail, '.')
            order by findings.is_minor, findings.rows_affected desc, findings.detail
        )[:20],
        '; '
    ) || if(count(*) > 20, format('; and {} more', count(*) - 20), '') as detail,
    case when count(findings.detail) > 0 then checks.what_to_do end as what_to_do
from {{ checks }} as checks
left join {{ findings }} as findings on checks.check_name = findings.check_name
group by checks.check_name, checks.severity, checks.what_to_do
order by result desc, min(checks.rowid)
{%- endmacro %}
