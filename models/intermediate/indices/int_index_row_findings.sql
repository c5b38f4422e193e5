{{ config(materialized='ephemeral', tags=['needs_indices']) }}

with indices as (
    select * from {{ ref('stg_indices') }}
),

index_rows as (
    select * from {{ ref('int_index_rows') }}
),

animals as (
    select * from {{ ref('stg_index_animals') }}
),

files as (
    select * from {{ ref('stg_file_sizes') }}
),

used as not materialized (
    select * from {{ ref('int_index_used_rows') }}
),

left_out as (
    select
        index_name,
        case index_rows.exclusion_reason
            when 'missing_filter_value' then 'a column of `where` is empty'
            when 'missing_year' then 'the year is unknown'
            when 'missing_catch' then format('{} is empty', indices.catch_columns)
            when 'missing_effort' then format('{} is empty', indices.effort_column)
            when 'zero_effort' then format('zero effort in {}', indices.effort_column)
            when 'more_young_than_catch' then 'more young were measured than animals caught'
            when 'missing_vessel' then 'the vessel is unknown'
        end as cause,
        count(*) as row_count,
        arg_min(format('{}, line {}', files.file, index_rows.line), index_rows.row_id) as first_row
    from index_rows
    inner join indices using (index_name)
    inner join files using (file_number)
    where index_rows.exclusion_reason not in ('filtered_out', 'occasional_vessel')
    group by all
),

-- A trip can run over New Year, but not over two.
reused_trips as (
    select index_name, trip_id, count(*) as row_count from index_rows
    where trip_id is not null
    group by index_name, trip_id, vessel_id
    having max(year) - min(year) > 1
),

doubts as (
    select
        index_name,
        sum(row_count) as rows_affected,
        format('trip {} recurs years apart, and `target` takes it for one trip', min(trip_id))
            as detail
    from reused_trips
    group by index_name
    union all
    select index_name, count(*), format('{} is unreadable, so the summaries lack it', unread_column)
    from used
    where unread_column is not null
    group by all
    union all
    select index_name, count(*), 'every row has a catch: are the rows with none missing?' from used
    group by index_name
    having min(catch) > 0
    union all
    select index_name, 1, 'no animal passes its `where`, so no young are left out' from indices
    anti join animals using (index_name)
    where min_length is not null and problem is null
    union all
    select index_name, count(*), 'every length is under `min_length`: are the units the same?'
    from animals
    where length is not null
    group by index_name
    having bool_and(is_young)
    union all
    select
        index_name,
        count(*),
        'more animals were measured than caught: does their `where` pick out the species?'
    from used
    inner join indices using (index_name)
    where indices.min_length is not null and used.animals > used.catch + used.young
    group by index_name
),

unused_animals as (
    select index_name, 'animals match no row of its feed' as cause from animals
    anti join index_rows using (index_name, animal_key)
    union all
    select index_name, 'animals have an empty column of `where`' from animals
    where passes_filter is null
)

select 'index_values_doubtful' as check_name, * from doubts
union all
select 'index_rows_left_out', index_name, row_count, format('{} (see {})', cause, first_row)
from left_out
union all
select 'index_animals_unused', index_name, count(*), cause from unused_animals
group by all
