{{ config(materialized='ephemeral') }}

with items as (
    select * from {{ ref('int_replaced_items') }}
),

files as (
    select * from {{ ref('stg_file_sizes') }}
),

-- A correction repeats most of what it replaces. The other half of a feed that was split lacks
-- most of the rows, or most of those of one species and fate.
splits as (
    select items.file_number, items.last_file_number
    from items
    inner join files using (file_number)
    group by items.file_number, items.last_file_number, files.rows_read, rollup (items.item)
    having
        sum(rows_lost) filter (not is_relabelled) > sum(row_count) / 2
        and (
            count(distinct entry) filter (rows_lost > 0) >= 3
            or sum(rows_lost) > files.rows_read / 2
        )
),

pairs as (
    select
        earlier.feed,
        earlier.file as earlier,
        later.file as later,
        (settings.feeds -> earlier.feed ->> 'files') is not null as is_meant,
        (items.file_number, items.last_file_number) in (select * from splits) as is_split,
        sum(row_count) as replaced,
        sum(rows_lost) as lost,
        bool_or(lacks_part) as lacks_a_part,
        min(if(lacks_part, 'the ' || part, item) || ' of ' || entry) filter (rows_lost > 0) as gone,
        count(distinct entry) as trips,
        count(distinct entry) filter (is_other_trip) as other_trips,
        count(distinct entry) filter (is_other_trip or lacks_part) as moved_trips,
        sum(row_count) filter (differs) as changed,
        count(*) as figures,
        count(*) filter (has_moved) as moved,
        min(entry) filter (differs or is_other_trip) as example
    from items
    inner join files as earlier using (file_number)
    inner join files as later on items.last_file_number = later.file_number
    cross join {{ settings('feeds') }} as settings
    group by all
)

select
    if(is_split and not is_meant, 'files_split', 'trips_partly_resent') as check_name,
    lost as rows_affected,
    format(
        '{} replaces trips of {}, but lacks {} of their {} rows, such as {}.',
        later, earlier, lost, replaced, gone
    ) || case
        when check_name <> 'files_split' then ''
        -- The catch cannot show it, so the logbook speaks for every feed.
        when bool_or(moved_trips > trips / 2 and trips > 1 and feed = 'logbook') over ()
            then
                ' The later logbook has other vessels or dates under these trip_ids: if trip '
                || 'numbers start again, make them unique, for instance with the year. If not, set '
                || '`feeds: {' || feed || ': {files: add}}` in bycatch.yml, or `files: replace` '
                || 'for a correction.'
        else
            ' If the files belong together, set `feeds: {' || feed || ': {files: add}}` in '
            || 'bycatch.yml. If the later one is a correction, set `files: replace`.'
    end as detail
from pairs
where lacks_a_part or not is_meant
union all
select
    'trip_ids_reused',
    other_trips,
    format(
        '{} replaces {} trips of {} by trips of another vessel or date, such as {}',
        later, other_trips, earlier, example
    )
from pairs
where not is_meant and other_trips > trips / 2 and other_trips > 1
union all
-- A revision leaves most figures about as they were. Another quarter's or state's do not match.
select
    'figures_replaced',
    moved,
    format(
        '{} replaces {} of {} figures of {} by ones over a tenth away, such as {}',
        later, moved, figures, earlier, example
    )
from pairs
where
    not is_meant
    and feed <> 'logbook'
    and moved > figures / 2
    and trips >= if(feed in ('observer_catch', 'observer_lengths'), 10, 3)
union all
select
    'older_file_wins',
    changed,
    format(
        '{} comes last in name order, so it won over {} and changed {} rows, such as {}. '
        || 'By its name it is the older file',
        later, earlier, changed, example
    )
from pairs
semi join {{ ref('stg_files_out_of_order') }} using (earlier, later)
