-- The vessels behind each cell. Three of them are kept, which is all that the rule needs.

create temp macro vessel(id) as (select vessel from vessel_keys where spelling = id);

-- With a NULL after them if any is unknown.
create temp macro three_of(id) as list_concat(
    list_sort(list(distinct id) filter (id is not null))[:3], if(count(id) < count(*), [null], [])
);

create temp macro too_few(id) as case
    when count(distinct id) >= 3 then null
    when count(id) < count(*) then 'vessels unknown'
    else 'fewer than three vessels, or would reveal such a figure'
end;

-- Sums of fractions differ in their last digits.
create temp macro exceeds(more, less) as more > less * (1 + 1e-9);

-- A set's effort takes in that of the sets that it stands for, which were not sampled.
create temp table used_sets as
select
    columns('^(set_key|fishery|program|region|year|by_text|month)$'),  -- the oldest lack strata
    effort * coalesce(weight, 1) as effort,
    coalesce(weight > 1 or set_weights.sampled_share < 1, false) as is_partly_watched,
    vessel(vessel_id) as vessel_id
from warehouse.intermediate.int_observer_sets
left join set_weights using (set_key)
where exclusion_reason is null;

create temp view all_trips as
select * replace (vessel(vessel_id) as vessel_id) from warehouse.main.logbook_trips;

-- A trip that is split is behind each region and stratum in which it has effort.
create temp view kept_parts as
select * replace (vessel(vessel_id) as vessel_id) from trip_parts
where exclusion_reason is null;

create temp view sample_vessels as
select fishery, program, region, year, three_of(vessel_id) from used_sets
group by fishery, program, region, year;

-- Observed effort less watched effort is that of the vessels whose sets were not all watched.
create temp view unwatched_vessels as
select fishery, region, year, three_of(vessel_id) from used_sets
where is_partly_watched
group by fishery, region, year;
