-- What the feeds show before anything is estimated. `bycatch check` reports these without dbt.

with findings as (
    {{ union_of(
        ref('int_file_findings'),
        ref('int_resent_findings'),
        ref('int_lookup_findings'),
        ref('int_code_findings'),
        ref('int_total_row_findings'),
        ref('int_subtotal_findings'),
        ref('int_year_findings'),
        ref('int_fishing_year_findings'),
        ref('int_logbook_row_findings'),
        ref('int_catch_row_findings'),
        ref('int_trip_findings'),
        ref('int_missing_column_findings'),
        ref('int_lost_trip_findings'),
        ref('int_strata_findings'),
        ref('int_set_findings'),
        ref('int_weight_findings'),
        ref('int_coverage_findings'),
        ref('int_unit_findings'),
        ref('int_pound_year_findings'),
        ref('int_effort_findings'),
        ref('int_length_row_findings'),
        ref('int_index_findings'),
    ) }}
),

-- The line of a query's row is its place in the result, which nobody can look up.
placed as (
    select
        *,
        regexp_extract(detail, '(feeds/[^ ]+\.sql), line (\d+)', ['file', 'line'], 'i') as place
    from findings
    where rows_affected > 0
)

select
    placed.check_name,
    sum(placed.rows_affected)::bigint as rows_affected,
    case
        when origins.line is null then placed.detail
        else replace(
            placed.detail,
            format('{}, line {}', files.file, origins.line),
            coalesce(
                format('{}, line {}', origins.origin_file, origins.origin_line),
                format('{}, row {} of its result', files.file, origins.line)
            )
        )
    end as detail,
    placed.is_minor is true as is_minor
from placed
left join {{ ref('stg_feed_files') }} as files on placed.place['file'] = files.file
left join {{ ref('stg_origins') }} as origins
    on
        files.file_number = origins.file_number
        and try_cast(placed.place['line'] as bigint) = origins.line
group by all
