{{ config(tags=['needs_fractions']) }}

-- What each trip discarded and kept in each cell, of the species that any observer saw kept there.
-- A trip's sets in a cell have one weight, so the first stands for them all.

with catch as (
    select
        sets.cell,
        sets.trip_key,
        members.species,
        catch.fate is null as is_kept,
        min(sets.set_key) as set_key,
        min(sets.weight) as weight,
        {{ strict_sum('catch.animals') }} as animals
    from {{ ref('int_set_catch') }} as catch
    inner join {{ ref('int_cell_sets') }} as sets using (set_key)
    inner join {{ ref('stg_species_members') }} as members on catch.species = members.member
    where
        (catch.fate is not null or catch.disposition in ('kept', 'bait'))
        and catch.animals is distinct from 0
        and (select settings.discard_fractions from {{ settings('discard_fractions') }} as settings)
    group by all
),

cells as (
    select cell, fishery from {{ ref('int_cells') }}
),

kept_species as (
    select fishery, species, (2 * dense_rank() over (order by species) - 2)::integer as discard_kind
    from catch
    inner join cells using (cell)
    where catch.is_kept
    group by fishery, species
)

select fishery, catch.*, discard_kind, discard_kind + is_kept::integer as kind
from catch
inner join cells using (cell)
inner join kept_species using (fishery, species)
