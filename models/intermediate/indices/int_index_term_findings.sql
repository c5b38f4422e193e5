{{ config(materialized='ephemeral', tags=['needs_indices']) }}

with used as not materialized (
    select * from {{ ref('int_index_used_rows') }}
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

doubts as (
    select index_name, row_count, format('{} has the separate levels {}', term, spellings) as detail
    from alike_levels
    union all
    select
        index_name,
        row_count,
        format('{} is otherwise {:g} to {:g}, so {:g} may mean unknown', term, low, high, value)
    from likely_codes
)

select 'index_values_doubtful' as check_name, index_name, row_count as rows_affected, detail
from doubts
union all
select 'index_terms_missing', index_name, row_count, format('{} is empty', term) from empty_terms
