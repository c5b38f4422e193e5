-- The loader counted the rows read. The rows used are counted here, where they end up.

with used (feed, row_count) as (
    select 'logbook', sum(row_count) from {{ ref('int_trip_reports') }}
    where not is_rejected
    union all
    select 'observer_sets', count(*) from {{ ref('int_observer_sets') }}
    union all
    select 'observer_catch', sum(row_count) from {{ ref('int_used_catch') }}
    union all
    -- An index may have a feed of this name, and then no row comes here.
    select 'observer_lengths', count(*) filter (fault is null)
    from {{ ref('stg_observer_lengths') }}
    having count(*) > 0
    {% for feed, rows in [
        ('annual_effort', ref('stg_annual_effort')),
        ('post_release_mortality', ref('stg_post_release_mortality')),
        ('reported_discards', ref('stg_reported_discards')),
    ] %}
        union all
        select '{{ feed }}', count(*) from {{ rows }} where fault is null and not is_copy
    {% endfor %}
),

files as (
    select
        feed,
        sum(rows_read) as rows_read,
        sum(rows_superseded) as rows_superseded
    from {{ ref('feed_files') }}
    group by all
),

rejected as (
    select feed, count(*) as row_count from {{ ref('rejected_rows') }}
    group by all
)

select files.*, used.row_count as rows_used, rejected.row_count as rows_rejected
from files
inner join used using (feed)
left join rejected using (feed)
where
    files.rows_read
    <> coalesce(used.row_count, 0) + files.rows_superseded + coalesce(rejected.row_count, 0)
