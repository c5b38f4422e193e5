{{ config(materialized='ephemeral') }}

-- What makes `by` unusable. A refresh asks this before it builds anything.

with by_columns as (
    select unnest(by_columns) as name, generate_subscripts(by_columns, 1) as position
    from {{ settings('by_columns') }}
),

written as (
    select 'observer_sets' as feed, by_text, count(*) as n
    from {{ source('raw', 'observer_sets') }}
    group by all
    union all
    select 'logbook', by_text, count(*)
    from {{ source('raw', 'logbook') }}
    group by all
    union all
    select 'annual_effort', by_text, count(*)
    from {{ source('raw', 'annual_effort') }}
    group by all
),

levels as (
    select name, feed, {{ by_values() }}[position] as value, sum(n) as n
    from written
    cross join by_columns
    group by all
),

counts as (
    select
        name,
        feed,
        count(*) as levels,
        sum(n) as n,
        max(value) as example,
        bool_and(regexp_matches(value, '^$|^\d{1,4}([-/.]\w{1,3}[-/.]|[A-Za-z]{3})\d{1,4}'))
            as is_date
    from levels
    group by all
)

select
    format(
        '{} has {} values in {}, such as ''{}'', so it looks like a date, a measure or an '
        || 'identifier. A column under `by` may have 500. Group it in a query first.',
        name, levels, feed, example
    ) as fault
from counts
where levels > 500 or (levels > 24 and is_date) or (levels > 100 and levels > n / 5)
qualify row_number() over (partition by name order by levels desc, feed asc) = 1
union all
select
    format(
        'the `by` columns have {} combinations in {}, and may have 5,000. Use fewer.',
        count(distinct by_text), feed
    )
from written
where (select max(counts.levels) from counts) <= 500
group by feed
having count(distinct by_text) > 5000
union all
select
    format(
        '{} has no column {}. Add it, or give its header under `columns`.',
        string_agg(files.file, ' and ' order by files.file), by_columns.name
    )
from by_columns
inner join {{ ref('stg_feed_files') }} as files
    on files.feed in ('observer_sets', 'logbook', 'annual_effort')
where files.folder = 'feeds' and files.has_rows and by_columns.name not in ('month', 'quarter')
group by by_columns.name, files.feed = 'observer_sets'
having not bool_or({{ has_column('by_columns.name') }})
