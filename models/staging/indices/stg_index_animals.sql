{{ config(materialized='ephemeral') }}

select
    animals.index_name,
    animals.file_number,
    animals.animal_key,
    animals.passes_filter,
    -- Extracts write 0 for an animal that was not measured.
    nullif(animals.length, 0) as length,
    coalesce(nullif(animals.length, 0) < indices.min_length, false) as is_young
from {{ source('raw', 'index_animals') }} as animals
inner join {{ ref('stg_indices') }} as indices on animals.index_name = indices.index_name
where animals.passes_filter is not false
