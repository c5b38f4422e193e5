-- What the feeds show before anything is estimated. `bycatch check` reports these without dbt.

with findings as (
    {% for family in [
        ref('int_file_findings'),
        ref('int_resent_findings'),
        ref('int_lookup_findings'),
        ref('int_code_findings'),
        ref('int_column_findings'),
        ref('int_total_row_findings'),
        ref('int_year_findings'),
        ref('int_logbook_row_findings'),
        ref('int_catch_row_findings'),
        ref('int_trip_findings'),
        ref('int_set_findings'),
        ref('int_coverage_findings'),
        ref('int_effort_findings'),
        ref('int_index_findings'),
    ] %}
        {{ 'union all by name' if not loop.first }}
        select * from {{ family }}
    {% endfor %}
)

select check_name, rows_affected::bigint as rows_affected, detail, is_minor is true as is_minor
from findings
where rows_affected > 0
