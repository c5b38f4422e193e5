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

empty_terms as (
    select
        index_name,
        unnest(
            [name for name in map_keys(levels) if levels[name] is null]
            || [name for name in map_keys(covariates) if covariates[name] is null]
        ) as term
    from index_rows
    where exclusion_reason is null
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
select 'index_terms_missing', count(*), format('{}: {} is empty', index_name, term) from empty_terms
group by all
union all
select 'index_animals_unused', count(*), format('{}: {}', index_name, cause) from unused_animals
group by all
