with sets as not materialized (
    select * from {{ ref('stg_observer_sets') }}
),

catch as (
    select * from {{ ref('stg_observer_catch') }}
),

files as (
    select * from {{ ref('stg_feed_files') }}
),

good_sets as (
    select trip_id, set_number from sets
    where fault is null
),

rejected_sets as (
    select distinct trip_id, set_number from sets
    where fault is not null
),

orphans as (
    select * from catch
    anti join good_sets using (trip_id, set_number)
    where catch.fault is null
),

-- A row that the loader could not read is in stg_faults, and has the same fault in its own feed.
faults as (
    select file_number, line, reason from {{ ref('stg_faults') }}
    union
    select file_number, line, fault from {{ ref('stg_logbook') }} where fault is not null
    union
    select file_number, line, fault from sets where fault is not null
    union
    select file_number, line, fault from {{ ref('stg_annual_effort') }} where fault is not null
    union
    select file_number, line, fault
    from {{ ref('stg_post_release_mortality') }}
    where fault is not null
    union
    select file_number, line, fault from {{ ref('stg_reported_discards') }} where fault is not null
    union
    select
        orphans.file_number,
        orphans.line,
        format(
            'set {} of trip {} {}',
            orphans.set_number,
            orphans.trip_id,
            if(rejected_sets.trip_id is null, 'is not in observer_sets', 'was rejected')
        ) as reason
    from orphans
    left join rejected_sets using (trip_id, set_number)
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
inner join files using (file_number)
left join {{ ref('stg_origins') }} as origins
    on faults.file_number = origins.file_number and faults.line = origins.line
