{{ config(tags=['needs_indices']) }}

with catches as (
    select
        index_name,
        row_id,
        vessel_id,
        unnest(map_keys(species)) as species,
        unnest(map_values(species)) as catch
    from {{ ref('int_index_used_rows') }}
)

select
    one.index_name,
    one.species,
    other.species as other_species,
    count(*) as n,
    nullif(corr(one.catch, other.catch), 'nan'::double) as correlation,
    {{ count_vessels('one.vessel_id') }} as vessels
from catches as one
inner join catches as other
    on one.index_name = other.index_name and one.row_id = other.row_id
where one.species < other.species and one.catch is not null and other.catch is not null
group by one.index_name, one.species, other.species
order by all
