with faults as (
    select file_number, line, reason from {{ ref('stg_faults') }}
    union all
    select file_number, line, reason from {{ ref('int_rejected_landings') }}
    union all
    select file_number, line, reason from {{ ref('int_rejected_catch') }}
    {% for rows in [
        ref('stg_observer_sets'), ref('stg_observer_lengths'), ref('int_unused_figures')
    ] %}
        union all
        select file_number, line, fault from {{ rows }} where fault is not null
    {% endfor %}
)

-- The line of a query's row is its place in the result. People are sent to the source's, if known.
select
    files.folder,
    files.feed,
    files.file,
    faults.file_number,
    faults.line,
    coalesce(origins.origin_file, files.file) as origin_file,
    coalesce(origins.origin_line, faults.line) as origin_line,
    case
        when origins.line is null then faults.reason
        else replace(faults.reason, ': lines ', ': the query''s rows ')
    end || case
        when origins.line is not null and origins.origin_line is null
            then ' (this line is a row of the query''s result)'
        else ''
    end as reason,
    origins.line as query_row,
    origins.row_text
from faults
inner join {{ ref('stg_file_sizes') }} as files using (file_number)
left join {{ ref('stg_origins') }} as origins
    on faults.file_number = origins.file_number and faults.line = origins.line
