{{ config(materialized='ephemeral') }}

-- What the indices' feeds show before any fit, so that `bycatch check` can report it.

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
    select * from {{ ref('stg_feed_files') }}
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

used as not materialized (
    select * from index_rows
    where exclusion_reason is null
),

levels as (
    select index_name, term, level, count(*) as row_count
    from (
        select index_name, unnest(map_keys(levels)) as term, unnest(map_values(levels)) as level
        from used
    ) as each_row
    group by all
),

covariates as (
    select
        index_name,
        unnest(map_keys(covariates)) as term,
        unnest(map_values(covariates)) as value,
        value in (-9, -99, -999, -9999, -99999, 99, 999, 9999, 99999) as is_nines
    from used
),

empty_terms as (
    select index_name, term, row_count from levels
    where level is null
    union all
    select index_name, term, count(*) from covariates
    where value is null
    group by all
),

-- East and east, or 01 and 1, are fitted as two levels.
alike_levels as (
    select
        index_name,
        term,
        string_agg(format('''{}''', level), ' and ' order by level) as spellings,
        sum(row_count) - max(row_count) as row_count
    from levels
    group by index_name, term, coalesce(try_cast(level as decimal(38, 9))::varchar, lower(level))
    having count(*) > 1
),

ordinary_values as (
    select index_name, term, min(value) as low, max(value) as high from covariates
    where not is_nines
    group by all
),

-- Surveys often write -99 or 999 for a value that was not measured.
likely_codes as (
    select index_name, term, value, low, high, count(*) as row_count from covariates
    inner join ordinary_values using (index_name, term)
    where
        is_nines
        and (value not between 2 * low - high and 2 * high - low or (value < 0 and low >= 0))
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
    select index_name, row_count, format('{} has the separate levels {}', term, spellings) as doubt
    from alike_levels
    union all
    select
        index_name,
        row_count,
        format('{} is otherwise {:g} to {:g}, so {:g} may mean unknown', term, low, high, value)
    from likely_codes
    union all
    select
        index_name,
        sum(row_count),
        format('trip {} recurs years apart, and `target` takes it for one trip', min(trip_id))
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

-- An index feed has no key by which a row sent twice could be known, but a whole file can be.
repeated_files as (
    select count(*) - 1 as copies, string_agg(file, ' and ' order by file) as names
    from files
    where
        file_number in (
            select index_rows.file_number from index_rows
            union
            select animals.file_number from animals
        )
    group by feed, sha256
    having count(*) > 1
),

unused_animals as (
    select index_name, 'animals match no row of its feed' as cause from animals
    anti join index_rows using (index_name, animal_key)
    union all
    select index_name, 'animals have an empty column of `where`' from animals
    where passes_filter is null
)

select
    'indices_not_fitted' as check_name,
    1 as rows_affected,
    format('{}: {}', index_name, problem) as detail
from indices
where problem is not null
union all
select 'index_rows_left_out', row_count, format('{}: {} (see {})', index_name, cause, first_row)
from left_out
union all
select 'index_files_repeated', copies, format('{} are the same', names) from repeated_files
union all
select 'index_terms_missing', row_count, format('{}: {} is empty', index_name, term)
from empty_terms
union all
select 'index_values_doubtful', row_count::bigint, format('{}: {}', index_name, doubt) from doubts
union all
select 'index_animals_unused', count(*), format('{}: {}', index_name, cause) from unused_animals
group by all
union all
select * from {{ ref('int_index_zero_findings') }}
