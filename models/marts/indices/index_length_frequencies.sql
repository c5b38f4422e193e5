{{ config(tags=['needs_indices']) }}

with binned as (
    select
        index_name,
        lengths.vessel_id,
        floor(lengths.length / indices.bin_width) * indices.bin_width as length_from,
        (floor(lengths.length / indices.bin_width) + 1) * indices.bin_width as length_to
    from {{ ref('int_index_lengths') }} as lengths
    inner join {{ ref('stg_indices') }} as indices using (index_name)
)

select index_name, length_from, length_to, count(*) as animals, {{ count_vessels() }} as vessels
from binned
group by index_name, length_from, length_to
order by all
