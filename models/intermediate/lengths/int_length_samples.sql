{{ config(tags=['needs_lengths']) }}

-- The measured sets of each cell, and how many animals each measured one stands for.

with parts as (
    select * from {{ ref('int_length_cells') }}
),

cells as (
    select cell, fishery, year, stratum, unnest([region, 'combined']) as region
    from {{ ref('int_cells') }}
),

cells_of_parts as (
    select distinct cells.cell, parts.part, parts.fishery_year, parts.species, members.member
    from parts
    inner join cells using (fishery, region, year)
    inner join {{ ref('stg_species_members') }} as members using (species)
    where coalesce(parts.stratum = cells.stratum, true)
),

sets as not materialized (
    select
        parts.* exclude (cell),
        lengths.* exclude (species),
        sets.trip_key,
        sets.unit_key,
        sets.weight
    from {{ ref('int_set_lengths') }} as lengths
    inner join {{ ref('int_cell_sets') }} as sets using (set_key)
    inner join cells_of_parts as parts on sets.cell = parts.cell and lengths.species = parts.member
),

-- In a group, each member counts by its catch in all the cell's sets, measured or not.
members as (
    select
        part,
        member,
        sum(weight * caught) as member_catch,
        member_catch / sum(weight * caught) filter (unused_reason is null) as member_weight
    from sets
    group by part, member
),

covered as (
    select
        *,
        sum(member_catch) filter (member_weight is not null) over (partition by part)
        / sum(member_catch) over (partition by part) as share_covered
    from members
)

select
    part,
    sets.fishery_year,
    sets.species,
    member,
    sets.set_key,
    sets.trip_key,
    sets.unit_key,
    sets.measured,
    sets.weight * covered.member_weight * sets.number / sets.measured as raising,
    sets.caught / sets.number as animal_catch,
    sets.animal_weight,
    covered.share_covered
from sets
inner join covered using (part, member)
where sets.unused_reason is null
