{{ config(materialized='ephemeral') }}

-- Signs that the feeds do not agree on when a year starts.

with dated as (
    select file_number, year, written_year, dated_month, first_line as line, row_count
    from {{ ref('stg_logbook_profile') }}
    where is_readable and dated_month is not null
    union all
    select file_number, year, written_year, last_day(set_date), min(line), count(*)
    from {{ ref('stg_observer_sets') }}
    where fault is null and set_date is not null and written_year is not null
    group by all
),

-- The settings under which every row would agree. Several may, if some months have no row.
fitting as (
    select months.year_starts, names.years_to_its_name
    from dated
    cross join range(1, 13) as months (year_starts)
    cross join (values (0), (1)) as names (years_to_its_name)
    where year_starts > 1 or years_to_its_name = 0
    group by all
    having bool_and(written_year = {{ fishing_year('dated_month', 'null') }})
),

remedy as (
    select
        format(
            '. All would agree with a year_starts of {}, and `year_named: {}`',
            min(year_starts) || if(count(*) > 1, ' to ' || max(year_starts), ''),
            if(max(years_to_its_name) = 1, 'end', 'start')
        ) as words
    from fitting
),

files as (
    select
        file_number,
        sum(row_count) filter (year <> written_year) as row_count,
        sum(row_count) as all_rows,
        min((line, written_year, year)) filter (year <> written_year) as example
    from dated
    group by all
)

select
    'years_disagree' as check_name,
    row_count as rows_affected,
    format(
        '{}, line {}: year is {}, but its date counts in {} ({} of {} rows disagree){}',
        names.file, example[1], example[2], example[3], row_count, all_rows,
        coalesce(remedy.words, '')
    ) as detail
from files
inner join {{ ref('stg_feed_files') }} as names using (file_number)
cross join remedy
union all
select 'years_disagree', 1, notes.detail || ' spans New Year, but dates count in calendar years'
from {{ ref('stg_notes') }} as notes
semi join {{ settings('year_starts') }} on year_starts = 1
where
    notes.check_name = 'split_years'
    and exists (
        select 1 from {{ ref('stg_feed_files') }} as names
        where
            names.feed in ('logbook', 'observer_sets')
            and names.has_rows
            and list_has_any(names.columns_found::varchar[], ['land_date', 'set_date'])
    )
