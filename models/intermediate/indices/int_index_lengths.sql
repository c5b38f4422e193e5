{{ config(materialized='ephemeral', tags=['needs_indices']) }}

select index_name, used.year, used.vessel_id, animals.length
from {{ ref('stg_index_animals') }} as animals
inner join {{ ref('int_index_used_rows') }} as used using (index_name, animal_key)
where animals.passes_filter and animals.length is not null and not animals.is_young
