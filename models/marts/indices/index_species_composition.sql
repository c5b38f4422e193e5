{{ config(tags=['needs_indices']) }}

with reports as (
    select index_name, 'logbook' as reported_by, year, vessel_id, species
    from {{ ref('int_index_used_rows') }}
    union all
    select index_name, 'observer', year, vessel_id, species from {{ ref('stg_index_rows') }}
    where role = 'observer' and passes_filter and year is not null
),

-- Shares compare only if every species is summed over the same rows.
catches as (
    select
        * exclude (species),
        unnest(map_keys(species)) as species_name,
        unnest(map_values(species)) as catch
    from reports
    where list_count(map_values(species)) = cardinality(species)
),

totals as (
    select
        index_name,
        reported_by,
        year,
        species_name as species,
        count(*) as n,
        sum(catch) as catch,
        {{ count_vessels() }} as vessels
    from catches
    group by index_name, reported_by, year, species_name
)

select
    * exclude (vessels),
    catch / nullif(sum(catch) over (partition by index_name, reported_by, year), 0) as share,
    vessels
from totals
order by all
