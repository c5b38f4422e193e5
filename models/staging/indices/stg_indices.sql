{{ config(materialized='view') }}

select
    index_name,
    settings,
    problem,
    settings ->> 'feed' as feed,
    settings ->> 'effort' as effort_column,
    array_to_string((settings -> 'catch')::varchar[], ' + ') as catch_columns,
    (settings ->> 'per')::double as per,
    catch_columns || ' per ' || case
        when effort_column is null and per = 1 then 'row'
        else format('{:g} {}', per, coalesce(effort_column, 'rows'))
    end as unit,
    settings ->> 'where' as row_filter,
    settings ->> 'family' as family,
    settings ->> 'selection' as selection,
    (settings ->> '$.target.catch') is not null as has_target,
    (settings ->> 'min_vessel_years')::integer as min_vessel_years,
    (settings ->> '$.animals.min_length')::double as min_length,
    (settings ->> '$.animals.bin_width')::double as bin_width
from {{ source('raw', 'indices') }}
