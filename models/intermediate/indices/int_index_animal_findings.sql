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

used as not materialized (
    select * from {{ ref('int_index_used_rows') }}
),

doubts as (
    select
        index_name,
        1 as row_count,
        'no animal passes its `where`, so no young are left out' as doubt
    from indices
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

select
    'index_values_doubtful' as check_name,
    row_count::bigint as rows_affected,
    format('{}: {}', index_name, doubt) as detail
from doubts
union all
select 'index_animals_unused', count(*), format('{}: {}', index_name, cause) from unused_animals
group by all
