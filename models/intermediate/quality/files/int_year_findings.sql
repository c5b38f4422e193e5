{{ config(materialized='ephemeral') }}

-- A mistyped year moves the start of a series, and with it the back-calculation.

with years as (
    select file_number, year, min(first_line) as line, sum(row_count) as row_count
    from {{ ref('stg_logbook_profile') }}
    where is_readable and year is not null
    group by all
    {% for rows in [
        ref('stg_observer_sets'), ref('stg_annual_effort'), ref('stg_reported_discards')
    ] %}
        union all
        select file_number, year, min(line), count(*)
        from {{ rows }}
        where fault is null
        group by all
    {% endfor %}
),

gaps as (
    select
        files.feed,
        files.file,
        years.*,
        years.year - lag(years.year) over (partition by files.feed order by years.year) as gap
    from years
    inner join {{ ref('stg_feed_files') }} as files using (file_number)
),

-- Five years without a row end a spell.
numbered as (
    select *, count(*) filter (gap > 5) over (partition by feed order by year) as spell from gaps
),

spells as (
    select
        feed,
        min(year) as first_year,
        max(year) as last_year,
        min((file, line, year)) as first_row,
        sum(row_count) as row_count,
        sum(sum(row_count)) over (partition by feed) as feed_rows,
        sum(sum(row_count)) over () as all_rows
    from numbered
    group by feed, spell
)

select
    'stray_years' as check_name,
    row_count as rows_affected,
    format(
        '{}, line {}: {} is far from all other years ({} of the feed''s {} rows)',
        first_row[1], first_row[2], first_row[3], row_count, feed_rows
    ) as detail
from spells
where
    last_year - first_year < 3
    and (
        row_count <= feed_rows / 3
        or (
            row_count <= all_rows / 3
            and not exists (
                select 1 from gaps
                where gaps.feed <> spells.feed and abs(gaps.year - spells.first_year) < 40
            )
        )
    )
    -- Observers may well come back to a fleet after a long pause, and reports may be occasional.
    and not exists (
        select 1 from gaps
        where
            (
                spells.feed = 'observer_sets'
                or (spells.feed = 'reported_discards' and spells.row_count > spells.feed_rows / 10)
            )
            and gaps.feed in ('logbook', 'annual_effort')
            and gaps.year = spells.first_year
    )
