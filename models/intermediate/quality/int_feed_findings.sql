-- What the feeds show by themselves. `bycatch check` reports these without running dbt.

with files as (
    select * from {{ ref('int_file_counts') }}
),

sets as not materialized (
    select * from {{ ref('int_observer_sets') }}
),

catch as not materialized (
    select * from {{ ref('stg_observer_catch') }}
),

code_uses as (
    select kind, code, is_known, unnest(feeds, recursive := true) from {{ ref('stg_codes') }}
),

-- Reported discards may come from any fishery, and regions may have any name.
unknown_codes as (
    select
        case kind
            when 'species' then 'unknown_species'
            when 'fishery' then 'unknown_gears'
            when 'area' then 'unknown_areas'
            when 'disposition' then 'unknown_dispositions'
        end as check_name,
        row_count as rows_affected,
        format('{} in {}', code, feed) as detail
    from code_uses
    where
        not is_known
        and kind <> 'region'
        and feed <> 'settings'
        and (kind, feed) <> ('fishery', 'reported_discards')
),

catch_counts as (
    select
        file_number,
        count(*) filter (disposition = 'unknown') as unknown_rows,
        count(*) filter (has_no_count) as uncounted_rows
    from catch
    where fault is null
    group by all
),

unknown_dispositions as (
    select
        sum(catch_counts.unknown_rows) - (
            select coalesce(sum(unknown_codes.rows_affected), 0) from unknown_codes
            where unknown_codes.check_name = 'unknown_dispositions'
        ) as rows_affected,
        'empty or written as unknown in observer_catch' as detail
    from catch_counts
),

empty_values as (
    select
        catch_counts.uncounted_rows as rows_affected,
        format('{}: an empty count is taken as 1', files.file) as detail
    from catch_counts
    inner join files using (file_number)
    where json_contains(files.columns_found, '"count"')
    union all
    select count(*), 'logbook: empty pounds add nothing to the trip''s weight'
    from {{ ref('stg_logbook') }}
    where pounds is null and fault is null
),

catch_of_unknown_set as (
    select format('{}, line {}', files.file, catch.line) as detail
    from catch
    semi join {{ ref('int_rejections') }} using (file_number, line)
    anti join {{ ref('stg_observer_sets') }} using (trip_id, set_number)
    inner join files using (file_number)
),

sets_left_out as (
    select
        count(distinct sets.set_key) as rows_affected,
        format(
            '{} ({} sets, with {} discards)',
            sets.exclusion_reason, sets.program, coalesce(sum(catch.animals), 0)
        ) as detail
    from sets
    left join catch
        on
            sets.trip_id = catch.trip_id and sets.set_number = catch.set_number
            and catch.fault is null and catch.fate is not null
    where sets.exclusion_reason is not null
    group by sets.exclusion_reason, sets.program
),

years_without_catch_rows as (
    select count(*) as rows_affected, year::varchar as detail
    from sets
    group by year
    having bool_or(trip_id in (select distinct catch.trip_id from catch)) is not true
),

findings (check_name, rows_affected, detail) as (
    select * from {{ ref('int_feed_errors') }}
    union all
    select check_name, 1, detail from {{ ref('stg_notes') }}
    union all
    select * from {{ ref('int_index_findings') }}
    union all
    select * from unknown_codes
    union all
    select 'unknown_dispositions', * from unknown_dispositions
    union all
    select 'empty_values', * from empty_values
    union all
    select 'rejected_rows', rows_rejected, file from files
    union all
    select 'superseded_rows', rows_replaced, file from files
    union all
    select 'repeated_rows', rows_repeated, file from files
    union all
    select 'sets_left_out', * from sets_left_out
    union all
    select 'catch_of_unknown_set', 1, detail from catch_of_unknown_set
    union all
    select 'years_without_catch_rows', * from years_without_catch_rows
)

select check_name, rows_affected::bigint as rows_affected, detail
from findings
where rows_affected > 0
