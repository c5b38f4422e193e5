-- The vessels behind each cell. Three of them are kept, which is all that the rule needs.

create macro vessel(id) as (select vessel from vessel_keys where spelling = id);

-- With a NULL after them if any is unknown.
create macro three_of(id) as list_concat(
    list_sort(list(distinct id) filter (id is not null))[:3], if(count(id) < count(*), [null], [])
);

create macro too_few(id) as case
    when count(distinct id) >= 3 then null
    when count(id) < count(*) then 'vessels unknown'
    else 'fewer than three vessels, or would reveal such a figure'
end;

-- Sums of fractions differ in their last digits.
create macro exceeds(more, less) as more > less * (1 + 1e-9);

-- A set's effort takes in that of the sets that it stands for, which were not sampled.
create table used_sets as
select
    columns('^(set_key|fishery|program|region|year|by_text|month)$'),  -- the oldest lack strata
    effort * coalesce(weight, 1) as effort,
    coalesce(weight > 1 or set_weights.sampled_share < 1, false) as is_partly_watched,
    vessel(vessel_id) as vessel_id
from warehouse.intermediate.int_observer_sets
left join set_weights using (set_key)
where exclusion_reason is null;

create view all_trips as
select * replace (vessel(vessel_id) as vessel_id) from warehouse.main.logbook_trips;

-- A trip that is split is behind each region and stratum in which it has effort.
create view kept_parts as
select * replace (vessel(vessel_id) as vessel_id) from trip_parts
where exclusion_reason is null;

create view sample_vessels as
select fishery, program, region, year, three_of(vessel_id) from used_sets group by all;

-- Observed effort less watched effort is that of the vessels whose sets were not all watched.
create view unwatched_vessels as
select fishery, region, year, three_of(vessel_id) from used_sets where is_partly_watched
group by all;

-- Python fills these. `contained` has each listed group beside the listed species and groups within
-- it, of which those directly within share no member.
create table kept_catch (set_key bigint, species text, animals double);
create table contained (species text, member text, is_direct boolean);

create view catch_figures as
select fishery, 'commercial', species, fate, region, year from warehouse.main.observer_strata
union all
select fishery, 'commercial', species, 'kept', region, year from warehouse.main.observer_strata
where fate = 'dead' and exists (from kept_catch)
union all
select fishery, 'research', species, fate, region, year from warehouse.main.research_discards;

-- Every name is a member of itself. For a group that matters only if a catch goes by its name.
create view species_members as
select species, member from warehouse.staging.stg_species_members
qualify member <> species or count(*) over (partition by species) = 1 or member in (
    select name from warehouse.staging.stg_codes where kind = 'species' and is_in_catch
);
