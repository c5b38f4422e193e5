-- The grounds of length compositions, where there are any.

create view measured_sets as
select set_key, fishery, year, cells.species, member, cells.region, discards
from warehouse.intermediate.int_length_samples
inner join warehouse.intermediate.int_length_cells as cells using (part);

-- A group's lengths less its listed members' are those of its other members.
insert into measured
select fishery, species, measured_sets.region, year, too_few(vessel_id) as reason
from measured_sets
inner join used_sets using (set_key, fishery, year)
where discards is distinct from 0
group by
    fishery, species, measured_sets.region, year, discards is null,
    if(species in (select contained.species from contained), member, null)
having reason is not null;

-- Bins that are chosen from the data tell how long the shortest and the longest animals were.
insert into thin_bins
with end_bins as (
    select bins.species, length >= bins_to as is_last, set_key
    from warehouse.intermediate.int_measured_animals as animals
    inner join warehouse.staging.stg_species_members as members on animals.species = member
    inner join warehouse.intermediate.int_length_bins as bins on members.species = bins.species
    where is_last or length < bins_from + bins_by
),

well_measured as (
    select distinct species, set_key, true as is_well_measured from measured_sets
    anti join measured using (fishery, species, region, year)
)

select species, 'the bins would reveal a withheld length: set lengths.bins'
from end_bins
left join used_sets using (set_key)
left join well_measured using (species, set_key)
where
    not (select has_bins from settings) and species not in (
        select name from warehouse.staging.stg_codes semi join given_bins using (code)
        where kind = 'species'
    )
group by species, is_last
having too_few(vessel_id) is not null and count(is_well_measured) = 0;
